# embed_file(TARGET NAME FILE) builds FILE's bytes into TARGET as `const unsigned char NAME[]`,
# followed by a NUL, with their count in `const size_t NAME_size`.

# The build runs this same file as a script to write the C source.
if(CMAKE_SCRIPT_MODE_FILE)
  file(READ "${INPUT}" digits HEX)
  string(REGEX REPLACE "(..)" "0x\\1," bytes "${digits}")
  file(WRITE "${OUTPUT}"
    "#include <stddef.h>\n"
    "const unsigned char ${NAME}[] = {${bytes}0};\n"
    "const size_t ${NAME}_size = sizeof ${NAME} - 1;\n")
  return()
endif()

function(embed_file target name file)
  get_filename_component(input "${file}" ABSOLUTE)
  set(output "${CMAKE_CURRENT_BINARY_DIR}/embedded/${name}.c")
  add_custom_command(OUTPUT "${output}"
    COMMAND "${CMAKE_COMMAND}" "-DNAME=${name}" "-DINPUT=${input}" "-DOUTPUT=${output}"
            -P "${CMAKE_CURRENT_FUNCTION_LIST_FILE}"
    DEPENDS "${input}" "${CMAKE_CURRENT_FUNCTION_LIST_FILE}"
    VERBATIM)
  target_sources(${target} PRIVATE "${output}")
endfunction()
