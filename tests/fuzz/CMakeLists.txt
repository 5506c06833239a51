# Every NAME_fuzz.c is one libFuzzer program for `./dev fuzz`. Other builds only compile them, so
# that the warnings and the linters reach them too.
add_library(fuzz_support OBJECT fuzz.c)
if(Z80DBG_FUZZ)
  # Tracing each comparison in the emulators' loops would take half of the time.
  target_compile_options(machines_layer PRIVATE -fno-sanitize-coverage=trace-cmp)
endif()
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
