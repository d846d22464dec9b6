// Between the numbers in a header and the catalog's targets.

#include "catalog/catalog.h"
#include "objfile/formats.h"

namespace xtc::objfile {

bool fits(const Machine& machine, const catalog::Target& target) {
  switch (machine.format) {
    case Format::elf:
      return target.matches_elf(machine.type, machine.bits, machine.byte_order);
    case Format::macho:
      return target.macho && target.macho->type == machine.type;
    case Format::coff:
      return target.pe_machine == machine.type;
    case Format::wasm:
      return target.wasm;
    case Format::unknown:
      break;
  }
  return false;
}

std::vector<const catalog::Target*> targets_for(const Machine& machine) {
  std::vector<const catalog::Target*> targets;
  for (const catalog::Target& target : catalog::all_targets()) {
    if (fits(machine, target)) targets.push_back(&target);
  }
  // The target that the slice is named after comes first: ppc before rs6000.
  std::stable_partition(targets.begin(), targets.end(), [](const catalog::Target* target) {
    return target->is_called(target->arch);
  });
  return targets;
}

Machine machine_for(const catalog::Target& target, Format format) {
  Machine machine{.format = format, .bits = target.word_size, .byte_order = target.byte_order};
  if (format == Format::elf && target.elf) {
    machine.type = target.elf->machines.front();
    machine.bits = target.elf->bits;
  }
  if (format == Format::macho && target.macho) {
    machine = macho_machine(target.macho->type, target.macho->subtype);
  }
  if (format == Format::coff) machine.type = target.pe_machine.value_or(0);
  if (fits(machine, target)) return machine;
  throw Error(xtc::format("there are no {} files for {}", to_string(format), target.name));
}

std::string arch_name(const Machine& machine) {
  const bool macho = machine.format == Format::macho;
  const uint32_t subtype = machine.subtype & macho_subtype_mask;
  for (const catalog::Target& target : catalog::all_targets()) {
    if (fits(machine, target) && (!macho || target.macho->subtype == subtype)) return target.arch;
  }
  if (macho) {
    const std::string_view variant = macho_variant_name(machine);
    return variant.empty() ? format("macho-{}-{}", machine.type, subtype) : std::string(variant);
  }
  if (machine.format == Format::elf) {
    const char* order = machine.byte_order == ByteOrder::big ? "be" : "le";
    return format("elf{}{}-{}", machine.bits, order, machine.type);
  }
  return machine.format == Format::coff ? format("coff-{}", machine.type) : "unknown";
}

bool is_called(const Machine& machine, std::string_view word) {
  const std::string name = arch_name(machine);
  if (name == to_lower(word)) return true;
  const catalog::Target* target = catalog::find_target(word);
  return target != nullptr && target->arch == name;
}

}  // namespace xtc::objfile
