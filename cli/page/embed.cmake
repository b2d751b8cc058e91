# Writes OUTPUT, the source of page_files(), from the files OWN and from the npm packages in EDITOR and GRAPHS.
set(entries "")
function(add_file name)
  set(bytes "")
  foreach(path IN LISTS ARGN)
    file(READ ${path} part HEX)
    string(APPEND bytes "${part}0a")
  endforeach()
  string(LENGTH "${bytes}" digits)
  string(REGEX REPLACE "(..)" "\\\\x\\1" bytes "${bytes}")
  set(entries "${entries}    {\"${name}\", {\"${bytes}\", ${digits} / 2}},\n" PARENT_SCOPE)
endfunction()

foreach(path IN LISTS OWN)
  cmake_path(GET path FILENAME name)
  add_file(${name} ${path})
endforeach()
add_file(editor.js ${EDITOR}/lib/codemirror.js ${EDITOR}/mode/sparql/sparql.js ${EDITOR}/addon/edit/matchbrackets.js
  ${EDITOR}/addon/hint/show-hint.js)
add_file(editor.css ${EDITOR}/lib/codemirror.css ${EDITOR}/addon/hint/show-hint.css)
add_file(editor-license.txt ${EDITOR}/LICENSE)
if(GRAPHS)
  add_file(cytoscape.js ${GRAPHS}/dist/cytoscape.esm.min.mjs)
  add_file(cytoscape-license.txt ${GRAPHS}/LICENSE)
endif()

file(WRITE ${OUTPUT} "#include \"cli/server/page_files.h\"

std::span<const stoa::cli::PageFile> stoa::cli::page_files() {
  static constexpr PageFile kFiles[] = {
${entries}  };
  return kFiles;
}
")
