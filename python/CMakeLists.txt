# The extension of the Python package, and what pip installs beside python/stoa/.
find_package(Python 3.10 REQUIRED COMPONENTS Interpreter Development.Module)
find_package(pybind11 CONFIG REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS native/*.cpp)
Python_add_library(stoa_python MODULE WITH_SOABI ${sources})
target_include_directories(stoa_python PRIVATE ${PROJECT_SOURCE_DIR})
target_link_libraries(stoa_python PRIVATE Stoa::stoa pybind11::headers)
target_compile_definitions(stoa_python PRIVATE STOA_VERSION="${PROJECT_VERSION}")
target_compile_options(stoa_python PRIVATE -O2)
# As in the program, the standard containers keep to the budget: core/memory_of_containers.cpp.
target_link_options(stoa_python PRIVATE LINKER:--wrap=_Znwm,--as-needed,--exclude-libs,ALL)
set_target_properties(stoa_python PROPERTIES OUTPUT_NAME _native CXX_VISIBILITY_PRESET hidden UNITY_BUILD ${STOA_BATCHES})
stoa_source_options(stoa_python)

if(SKBUILD)
  install(TARGETS stoa_python LIBRARY DESTINATION stoa COMPONENT python)
  install(TARGETS stoa RUNTIME DESTINATION ${SKBUILD_SCRIPTS_DIR} COMPONENT python)
  install(FILES ${STOA_EDITOR_LICENSE} DESTINATION ${SKBUILD_METADATA_DIR}/licenses RENAME codemirror.copyright COMPONENT python)
  if(STOA_GRAPHS_LICENSE)
    install(FILES ${STOA_GRAPHS_LICENSE} DESTINATION ${SKBUILD_METADATA_DIR}/licenses RENAME cytoscape.copyright COMPONENT python)
  endif()
endif()
