# Builds the page's files, and the editor from npm, into `target`.
function(stoa_embed_page target)
  set(here ${CMAKE_CURRENT_FUNCTION_LIST_DIR})
  set(STOA_CODEMIRROR "" CACHE PATH "An unpacked npm package of CodeMirror 5, for a build without the network")
  set(editor ${STOA_CODEMIRROR})
  if(NOT editor)
    find_program(NPM npm)  # only the program needs it, not the library
    if(NOT NPM)
      set(NPM npm)
    endif()
    set(folder ${PROJECT_BINARY_DIR}/page)
    set(editor ${folder}/node_modules/codemirror)
    set(fetched ${folder}/fetched)
    add_custom_command(OUTPUT ${fetched} DEPENDS ${here}/package.json ${here}/package-lock.json
      COMMAND ${CMAKE_COMMAND} -E make_directory ${folder}
      COMMAND ${CMAKE_COMMAND} -E copy ${here}/package.json ${here}/package-lock.json ${folder}
      COMMAND ${NPM} ci --prefix ${folder} --ignore-scripts --no-audit --no-fund --prefer-offline --loglevel=error
      COMMAND ${CMAKE_COMMAND} -E touch ${fetched}
      COMMENT "Fetching the query editor from npm" VERBATIM)
  endif()
  file(GLOB own CONFIGURE_DEPENDS ${here}/*.html ${here}/*.css ${here}/*.js ${here}/*.svg)
  set(source ${PROJECT_BINARY_DIR}/page_files.cpp)
  add_custom_command(OUTPUT ${source} DEPENDS ${own} ${fetched} ${here}/embed.cmake
    COMMAND ${CMAKE_COMMAND} "-DOWN=${own}" -DEDITOR=${editor} -DOUTPUT=${source} -P ${here}/embed.cmake VERBATIM)
  target_sources(${target} PRIVATE ${source})
  set(STOA_EDITOR_LICENSE ${editor}/LICENSE PARENT_SCOPE)
endfunction()
