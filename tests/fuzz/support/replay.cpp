// fuzz-replay TARGET FOLDER: gives a target each file in the folder, whole and cut short.

#include "base/files.h"
#include "support/fuzzing.h"

int main(int argc, char** argv) {
  using namespace xtc;
  fuzz::expect(argc == 3 && fuzz::targets().contains(argv[1]), "a target and a folder are named");
  fuzz::Function* const target = fuzz::targets()[argv[1]];
  const std::vector<Path> seeds = list_directory(fs::absolute(argv[2]));
  fuzz::expect(!seeds.empty(), "there are seeds");
  for (const Path& seed : seeds) {
    print_line("{}", seed);
    const std::string bytes = read_file(seed);
    constexpr size_t cuts = 32;
    for (size_t part = cuts; part > 0; --part) {
      // A block of exactly this size, so that a sanitizer sees a read past its end.
      const std::vector<char> input(bytes.data(), bytes.data() + bytes.size() * part / cuts);
      fuzz::run(target, {input.data(), input.size()});
    }
  }
}
