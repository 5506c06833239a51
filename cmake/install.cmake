# What `cmake --install` installs, and the Debian package that `cpack` makes of it.
include(GNUInstallDirs)

set(packaging ${PROJECT_SOURCE_DIR}/packaging)
set(man_page ${PROJECT_BINARY_DIR}/z80dbg.1)
add_custom_command(OUTPUT ${man_page}.gz
  COMMAND sh ${packaging}/man_page.sh $<TARGET_FILE:z80dbg> > ${man_page}
  COMMAND gzip -9nf ${man_page}
  DEPENDS z80dbg ${packaging}/man_page.sh ${packaging}/z80dbg.1.in
  VERBATIM)
add_custom_target(man_page ALL DEPENDS ${man_page}.gz)

install(TARGETS z80dbg)
install(FILES ${man_page}.gz DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES rsp/gdb/z80dbg.py DESTINATION ${CMAKE_INSTALL_DATADIR}/z80dbg)
install(FILES README.md LICENSE TYPE DOC)
install(FILES LICENSE TYPE DOC RENAME copyright)
install(DIRECTORY docs TYPE DOC)
install(FILES ${packaging}/completion.bash
        DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions RENAME z80dbg)

# Debian's zsh looks in site-functions under /usr/local, but not under /usr.
install(CODE "
  set(functions site-functions)
  if(CMAKE_INSTALL_PREFIX MATCHES \"/usr/?$\" AND EXISTS /etc/debian_version)
    set(functions vendor-completions)
  endif()
  get_filename_component(data \"${CMAKE_INSTALL_DATADIR}\" ABSOLUTE
                         BASE_DIR \"\${CMAKE_INSTALL_PREFIX}/\")
  file(INSTALL \"${packaging}/completion.zsh\" DESTINATION \"\${data}/zsh/\${functions}\"
       RENAME _z80dbg)")

set(CPACK_GENERATOR DEB)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "The z80dbg authors")
set(CPACK_PACKAGE_VENDOR "${CPACK_PACKAGE_CONTACT}")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "source-level debugger for emulated 8-bit machines")
set(CPACK_PACKAGE_DESCRIPTION "z80dbg runs programs in assembly or C on emulated machines, and serves
them to gdb and to editors that speak the Debug Adapter Protocol.")
set(CPACK_RESOURCE_FILE_LICENSE ${PROJECT_SOURCE_DIR}/LICENSE)
set(CPACK_INSTALL_DEFAULT_DIRECTORY_PERMISSIONS
    OWNER_READ OWNER_WRITE OWNER_EXECUTE GROUP_READ GROUP_EXECUTE WORLD_READ WORLD_EXECUTE)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION devel)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS gdb-multiarch)
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "z80asm, sdcc")
include(CPack)
