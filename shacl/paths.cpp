#include "shacl/paths.h"

#include <fmt/core.h>

#include <array>

#include "core/hash_tables.h"
#include "core/limits.h"

namespace stoa::shacl {
namespace {

struct PathForm {
  const char* word;
  Path::Kind kind;
  const char* mark;
};

// A sequence comes first: it is one whatever else its first cell has.
constexpr auto kPathForms = std::to_array<PathForm>({{"rdf:first", Path::Kind::sequence, "/"},
                                                     {"sh:alternativePath", Path::Kind::alternative, "|"},
                                                     {"sh:inversePath", Path::Kind::inverse, "^"},
                                                     {"sh:zeroOrMorePath", Path::Kind::zero_or_more, "*"},
                                                     {"sh:oneOrMorePath", Path::Kind::one_or_more, "+"},
                                                     {"sh:zeroOrOnePath", Path::Kind::zero_or_one, "?"}});

const PathForm* form_of(TermId node, const ShapesGraph& graph) {
  const auto* form = std::ranges::find_if(
      kPathForms, [&](const PathForm& f) { return !graph.objects(node, f.word).empty(); });
  return form == kPathForms.end() ? nullptr : form;
}

Path read_part(TermId node, TermId owner, const ShapesGraph& graph, size_t& parts) {
  if (++parts > limits::kNesting)
    graph.fail(owner, fmt::format("the path contains itself, or has more than {} parts", limits::kNesting),
               FaultKind::limit);
  const std::string key = graph.key(node);
  if (is_iri(key)) return {.properties = {key}};
  const PathForm* form = form_of(node, graph);
  if (form == nullptr) graph.fail(owner, fmt::format("{} is no path", graph.name(node)));
  Terms operands{form->kind == Path::Kind::sequence ? node : graph.required(node, form->word)};
  if (form->kind == Path::Kind::sequence || form->kind == Path::Kind::alternative)
    operands = graph.list(operands[0], owner);
  if (operands.empty()) graph.fail(owner, "sh:alternativePath has an empty list");
  Path path{form->kind};
  for (const TermId operand : operands) path.operands.push_back(read_part(operand, owner, graph, parts));
  return path;
}

}  // namespace

Path read_path(TermId node, TermId owner, const ShapesGraph& graph) {
  size_t parts = 0;
  return read_part(node, owner, graph, parts);
}

std::string spell_path(const Path& path, absl::FunctionRef<std::string(const std::string&)> spell) {
  if (path.kind == Path::Kind::link) return spell(path.properties[0]);
  const char* mark = std::ranges::find(kPathForms, path.kind, &PathForm::kind)->mark;
  std::string text;
  for (const Path& operand : path.operands) {
    const std::string inner = spell_path(operand, spell);
    text.append(text.empty() ? "" : mark)
        .append(operand.kind == Path::Kind::link ? inner : '(' + inner + ')');
  }
  if (path.kind == Path::Kind::inverse) return mark + text;
  return path.kind == Path::Kind::sequence || path.kind == Path::Kind::alternative ? text : text + mark;
}

Terms triples_of_path(TermId node, const ShapesGraph& graph) {
  Terms triples;
  HashSet<TermId> seen;
  for (Terms open{node}; !open.empty();) {
    const TermId subject = open.back();
    open.pop_back();
    if (!is_blank(graph.key(subject)) || !seen.insert(subject).second) continue;
    const PathForm& form = *form_of(subject, graph);
    const auto copy = [&](const char* word) {
      open.push_back(graph.required(subject, word));
      triples.insert(triples.end(), {subject, graph.id(word), open.back()});
    };
    copy(form.word);
    if (form.kind == Path::Kind::sequence) copy("rdf:rest");
  }
  return triples;
}

}  // namespace stoa::shacl
