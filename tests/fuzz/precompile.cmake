# Most of a sanitized compile goes to reading the standard library, so all layers share one
# precompiled header. The ordinary build has none: there, a missing #include must show.
target_precompile_headers(xtc-base PRIVATE
  <algorithm> <array> <chrono> <deque> <filesystem> <functional> <list> <map> <memory> <mutex>
  <optional> <set> <span> <string> <unordered_map> <unordered_set> <variant> <vector> <fmt/core.h>)

get_directory_property(libraries DIRECTORY src BUILDSYSTEM_TARGETS)
list(REMOVE_ITEM libraries xtc-headers xtc-base xtc xtc-store-helper)
foreach(library IN LISTS libraries)
  target_precompile_headers(${library} REUSE_FROM xtc-base)
endforeach()
