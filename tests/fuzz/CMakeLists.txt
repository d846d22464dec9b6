# NAME.cpp is a fuzz target, and seeds/NAME/ holds its inputs. Every build replays those as the test
# fuzz.NAME. A sanitized Clang build also has the libFuzzer program fuzz-NAME: see ci/fuzz.

set(CMAKE_RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/tests")

add_library(fuzz-support STATIC support/fuzzing.cpp)
target_include_directories(fuzz-support PUBLIC .)
target_link_libraries(fuzz-support PUBLIC xtc-base)

add_executable(fuzz-replay support/replay.cpp)

function(add_fuzz_target name)
  set(layers ${ARGN})
  add_library(fuzz-target-${name} OBJECT ${name}.cpp)
  target_link_libraries(fuzz-target-${name} PUBLIC fuzz-support ${layers})
  target_compile_options(fuzz-target-${name} PRIVATE -O0)
  target_link_libraries(fuzz-replay PRIVATE fuzz-target-${name})
  add_test(NAME fuzz.${name}
           COMMAND fuzz-replay ${name} "${CMAKE_CURRENT_SOURCE_DIR}/seeds/${name}")
  set_tests_properties(fuzz.${name} PROPERTIES LABELS fuzz TIMEOUT 120)
  if(XTC_LIBFUZZER)
    add_executable(fuzz-${name})
    target_link_libraries(fuzz-${name} PRIVATE fuzz-entry fuzz-target-${name})
    target_link_options(fuzz-${name} PRIVATE -fsanitize=fuzzer)
  endif()
endfunction()

add_library(fuzz-entry OBJECT EXCLUDE_FROM_ALL support/libfuzzer.cpp)
target_link_libraries(fuzz-entry PRIVATE fuzz-support)

add_fuzz_target(objects xtc-objfile)
add_fuzz_target(acd xtc-acd)
add_fuzz_target(driver xtc-driver)
add_fuzz_target(state xtc-engine xtc-store)
add_fuzz_target(sml xtc-languages)
add_fuzz_target(cm xtc-describe)
add_fuzz_target(cbcl xtc-describe)
add_fuzz_target(amc xtc-describe)
add_fuzz_target(results xtc-matrix)
add_fuzz_target(archive xtc-store)
add_fuzz_target(settings xtc-matrix)
