pkg_check_modules(CHECK REQUIRED IMPORTED_TARGET check)
find_library(Z80EX z80ex REQUIRED)

file(GLOB support_sources CONFIGURE_DEPENDS support/*.c)
add_library(test_support STATIC ${support_sources})
target_link_libraries(test_support PUBLIC server_layer PkgConfig::CHECK ${Z80EX})
target_compile_definitions(test_support PUBLIC
  SOURCE_DIR="${PROJECT_SOURCE_DIR}" BUILD_DIR="${PROJECT_BINARY_DIR}")

# Every NAME_test.c is one Check program; it reports a skip by exiting with 77.
file(GLOB_RECURSE unit_tests CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *_test.c)
foreach(source ${unit_tests})
  string(REGEX REPLACE "_test\\.c$" "" name ${source})
  string(REPLACE "/" "_" program ${name}_test)
  add_executable(${program} ${source})
  target_link_libraries(${program} PRIVATE test_support)
  add_test(NAME ${name} COMMAND ${program})
  set_tests_properties(${name} PROPERTIES SKIP_RETURN_CODE 77 TIMEOUT 600)
endforeach()

# Every e2e/test_NAME.py drives the built program from outside.
find_package(Python3 REQUIRED COMPONENTS Interpreter)
file(GLOB e2e_tests CONFIGURE_DEPENDS e2e/test_*.py)
foreach(script ${e2e_tests})
  get_filename_component(module ${script} NAME_WE)
  string(REGEX REPLACE "^test_(.*)" "e2e/\\1" name ${module})
  add_test(NAME ${name} COMMAND Python3::Interpreter -B -m unittest -v ${module}
           WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}/e2e)
  set_tests_properties(${name} PROPERTIES TIMEOUT 600
                       ENVIRONMENT "Z80DBG=${PROJECT_BINARY_DIR}/z80dbg")
endforeach()

# The debug adapter's tests and the extension's run under Node, once the TypeScript is compiled.
set(extension ${PROJECT_SOURCE_DIR}/dap/vscode)
add_test(NAME vscode/compile COMMAND npm run compile WORKING_DIRECTORY ${extension})
set_tests_properties(vscode/compile PROPERTIES FIXTURES_SETUP typescript TIMEOUT 600)
file(GLOB node_tests CONFIGURE_DEPENDS ${extension}/test/*.test.ts vscode/*.test.mjs)
foreach(script ${node_tests})
  get_filename_component(module ${script} NAME_WE)
  set(name vscode/${module})
  if(script MATCHES "\\.ts$")
    set(name adapter/${module})
    set(script out/test/${module}.test.js)
  endif()
  add_test(NAME ${name} COMMAND node ${script} WORKING_DIRECTORY ${extension})
  set_tests_properties(${name} PROPERTIES FIXTURES_REQUIRED typescript TIMEOUT 600
                       ENVIRONMENT "Z80DBG=${PROJECT_BINARY_DIR}/z80dbg")
endforeach()

# Every bench/NAME_bench.c is one program for `./dev bench`. None is a test.
add_library(bench_support STATIC bench/bench.c bench/stub.c bench/workload.c)
target_link_libraries(bench_support PUBLIC server_layer ${Z80EX} m)
target_compile_definitions(bench_support PUBLIC
  BENCH_Z80DBG="$<TARGET_FILE:z80dbg>" BENCH_WORKLOADS="${CMAKE_CURRENT_SOURCE_DIR}/bench/workloads")
file(GLOB benchmarks CONFIGURE_DEPENDS bench/*_bench.c)
foreach(source ${benchmarks})
  get_filename_component(program ${source} NAME_WE)
  add_executable(${program} ${source})
  target_link_libraries(${program} PRIVATE bench_support)
endforeach()
