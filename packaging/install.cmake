# What `cmake --install` puts where. The components are `program` and `library`.
include(CMakePackageConfigHelpers)

set(manual ${PROJECT_BINARY_DIR}/stoa.1)
set(completion ${PROJECT_BINARY_DIR}/stoa.bash)
add_custom_command(OUTPUT ${manual}.gz ${completion} DEPENDS stoa
  COMMAND stoa --manual > ${manual}
  COMMAND gzip --best --no-name --force ${manual}
  COMMAND stoa --completion > ${completion})
add_custom_target(stoa_manual ALL DEPENDS ${manual}.gz ${completion})

set(docs ${CMAKE_INSTALL_DATAROOTDIR}/doc/stoa)
install(TARGETS stoa COMPONENT program)
install(FILES ${manual}.gz DESTINATION ${CMAKE_INSTALL_MANDIR}/man1 COMPONENT program)
install(FILES ${completion} DESTINATION ${CMAKE_INSTALL_DATAROOTDIR}/bash-completion/completions RENAME stoa COMPONENT program)
install(FILES README.md CONTRIBUTING.md DESTINATION ${docs} COMPONENT program)
install(DIRECTORY docs examples DESTINATION ${docs} COMPONENT program)
install(FILES third_party/README.md DESTINATION ${docs}/third_party COMPONENT program)
install(FILES LICENSE DESTINATION ${docs} RENAME copyright COMPONENT program)
install(FILES ${STOA_EDITOR_LICENSE} DESTINATION ${docs}/third_party RENAME codemirror.copyright COMPONENT program)
if(STOA_GRAPHS_LICENSE)
  install(FILES ${STOA_GRAPHS_LICENSE} DESTINATION ${docs}/third_party RENAME cytoscape.copyright COMPONENT program)
endif()

set(config ${CMAKE_INSTALL_LIBDIR}/cmake/Stoa)
set_target_properties(stoa_library PROPERTIES EXPORT_NAME stoa)
install(TARGETS stoa_library stoa_api stoa_link stoa_generators stoa_nrql stoa_database stoa_shacl stoa_query stoa_owl
  stoa_loaders stoa_parallel stoa_storage stoa_core EXPORT StoaTargets ARCHIVE DESTINATION ${CMAKE_INSTALL_LIBDIR}/stoa COMPONENT library)
install(DIRECTORY api/include/stoa DESTINATION ${CMAKE_INSTALL_INCLUDEDIR} COMPONENT library)
install(EXPORT StoaTargets NAMESPACE Stoa:: DESTINATION ${config} COMPONENT library)
write_basic_package_version_file(${PROJECT_BINARY_DIR}/StoaConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES packaging/StoaConfig.cmake third_party/linked.cmake ${PROJECT_BINARY_DIR}/StoaConfigVersion.cmake
  DESTINATION ${config} COMPONENT library)
install(FILES LICENSE DESTINATION ${CMAKE_INSTALL_DATAROOTDIR}/doc/libstoa-dev RENAME copyright COMPONENT library)
