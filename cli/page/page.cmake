# Builds the page's files, and its editor and graph library from npm, into `target`.
function(stoa_embed_page target)
  set(here ${CMAKE_CURRENT_FUNCTION_LIST_DIR})
  set(STOA_CODEMIRROR "" CACHE PATH "An unpacked npm package of CodeMirror 5, for a build without the network")
  set(STOA_CYTOSCAPE "" CACHE PATH "The same for Cytoscape.js. Without it, that build's page draws no picture")
  set(editor ${STOA_CODEMIRROR})
  set(graphs ${STOA_CYTOSCAPE})
  if(NOT editor)
    find_program(NPM npm)  # only the program needs it, not the library
    if(NOT NPM)
      set(NPM npm)
    endif()
    set(folder ${PROJECT_BINARY_DIR}/page)
    set(editor ${folder}/node_modules/codemirror)
    set(graphs ${folder}/node_modules/cytoscape)
    set(fetched ${folder}/fetched)
    add_custom_command(OUTPUT ${fetched} DEPENDS ${here}/package.json ${here}/package-lock.json
      COMMAND ${CMAKE_COMMAND} -E make_directory ${folder}
      COMMAND ${CMAKE_COMMAND} -E copy ${here}/package.json ${here}/package-lock.json ${folder}
      COMMAND ${NPM} ci --prefix ${folder} --ignore-scripts --no-audit --no-fund --prefer-offline --loglevel=error
      COMMAND ${CMAKE_COMMAND} -E touch ${fetched}
      COMMENT "Fetching the page's libraries from npm" VERBATIM)
  endif()
  file(GLOB own CONFIGURE_DEPENDS ${here}/*.html ${here}/*.css ${here}/*.js ${here}/*.svg)
  set(source ${PROJECT_BINARY_DIR}/page_files.cpp)
  add_custom_command(OUTPUT ${source} DEPENDS ${own} ${fetched} ${here}/embed.cmake
    COMMAND ${CMAKE_COMMAND} "-DOWN=${own}" -DEDITOR=${editor} -DGRAPHS=${graphs} -DOUTPUT=${source} -P ${here}/embed.cmake VERBATIM)
  target_sources(${target} PRIVATE ${source})
  set(STOA_EDITOR_LICENSE ${editor}/LICENSE PARENT_SCOPE)
  if(graphs)
    set(STOA_GRAPHS_LICENSE ${graphs}/LICENSE PARENT_SCOPE)
  endif()
endfunction()
