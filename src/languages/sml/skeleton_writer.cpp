#include "languages/sml/skeleton_writer.h"

namespace xtc::languages::sml {

uint32_t SkeletonWriter::intern(Space space, std::string_view name) {
  const auto [entry, is_new] = indices_[static_cast<size_t>(space)].try_emplace(
      name, static_cast<uint32_t>(skeleton_.symbols.size()));
  if (is_new) {
    skeleton_.symbols.push_back({space, std::string(name)});
    period_of_last_use_.push_back(0);
  }
  return entry->second;
}

void SkeletonWriter::enter_scopes() {
  skeleton_.code.insert(skeleton_.code.end(), scopes_to_enter_, {Operation::enter});
  scopes_to_enter_ = 0;
}

void SkeletonWriter::write(Operation operation) {
  if (operation == Operation::enter) {
    ++scopes_to_enter_;
    return;
  }
  if (operation == Operation::leave && scopes_to_enter_ > 0) {
    --scopes_to_enter_;
    return;
  }
  if (operation != Operation::drop && operation != Operation::merge) {
    enter_scopes();
    ++period_;
  }
  skeleton_.code.push_back({operation});
}

void SkeletonWriter::write(Operation operation, Space space, const Token& name) {
  if (operation == Operation::bind) {
    enter_scopes();
    ++period_;
  }
  skeleton_.code.push_back({operation, intern(space, name.text), name.offset});
}

void SkeletonWriter::use_structure(const Token& name) {
  const uint32_t symbol = intern(Space::structure, name.text);
  if (period_of_last_use_[symbol] == period_) return;
  period_of_last_use_[symbol] = period_;
  skeleton_.code.push_back({Operation::use, symbol, name.offset});
}

void SkeletonWriter::mark_top_level(const Token& place) {
  const Instruction& last = skeleton_.code.back();
  skeleton_.top_level.push_back({last.operation, last.symbol, place.offset});
}

}  // namespace xtc::languages::sml
