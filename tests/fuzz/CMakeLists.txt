# Every NAME_fuzz.c is one libFuzzer program for `./dev fuzz`. Other builds only compile them, so
# that the warnings and the linters reach them too.
add_library(fuzz_support OBJECT fuzz.c)
file(GLOB fuzz_targets CONFIGURE_DEPENDS *_fuzz.c)
foreach(source ${fuzz_targets})
  get_filename_component(program ${source} NAME_WE)
  if(Z80DBG_FUZZ)
    add_executable(${program} ${source})
    target_link_libraries(${program} PRIVATE fuzz_support rsp_layer dap_layer -fsanitize=fuzzer)
  else()
    target_sources(fuzz_support PRIVATE ${source})
  endif()
endforeach()
