#pragma once

#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "core/rules/rule.h"
#include "loaders/dsv/dsv_reader.h"
#include "loaders/formats.h"
#include "loaders/text/text_output.h"

// The rule language, as docs/rules.md describes it.
namespace stoa {

// Each constraint derives facts of its own predicate, whose name starts so. They hold the body's variables.
inline constexpr std::string_view kFalseSymbol = "#false ";

// What stands for the default graph in a table of quads, as in Nemo.
inline constexpr std::string_view kDefaultGraphName = "<tag:nemo:defaultgraph>";

struct Dialect {
  // In a database, literals stay as written, `=` on them compares values, and rdf:type means class
  // membership.
  bool in_database = false;
  std::map<std::string, std::string> parameters;  // the values of $name, as expressions
};

// The arity of each predicate name, and where it was first used.
class Arities {
 public:
  // Throws if the name has another arity already.
  void declare(Predicate predicate, const Place& place, std::string_view statement,
               const Dictionary& dictionary);
  std::optional<uint32_t> of(TermId name) const;
  std::vector<Predicate> all() const;

 private:
  std::map<TermId, std::pair<uint32_t, Place>> first_uses_;
};

// One rule as a user wrote it.
struct UserRule {
  std::vector<Rule> rules;  // what the executor runs for it
  std::string identity;     // the same for rules that differ only in spelling and the names of variables
  std::string source;       // its text after the declarations that it uses: a rule file of its own
  RuleOrigin origin;
};

// An @import, @source or @export.
struct Transfer {
  TermId name = kNoTerm;
  RuleOrigin origin;
  std::string format;  // as written
  std::string resource;
  bool is_rdf = false;
  std::optional<Format> syntax;  // of RDF, unless the file is to tell
  std::string base;
  DsvOptions table;  // its formats and limit apply to RDF too
  TextOutput::Compression compression = TextOutput::Compression::by_name;
};

struct Namespaces {
  std::map<std::string, std::string, std::less<>> prefixes;
  std::string base;  // put before bare names
};

struct RuleFile {
  std::vector<UserRule> rules;
  std::vector<Transfer> imports;
  std::vector<Transfer> exports;
  std::vector<TermId> outputs;
  Namespaces namespaces;
  Arities arities;
  std::set<std::string> parameters;  // that it declares or uses
};

// Where a file's facts go, and how its blank nodes are named. A stored rule's source has neither.
struct FactTarget {
  FactCollector* facts = nullptr;
  Reading* reading = nullptr;
};

RuleFile parse_rules(std::string_view text, const Place& start, const Dialect& dialect,
                     Dictionary& dictionary, FactTarget target = {});

// A misspelt --param would leave the program's own value in force.
void warn_of_unused_parameters(const Dialect& dialect, const std::set<std::string>& used, Monitor& monitor);

// A ground atom, such as `parent(a, b)`.
Atom parse_fact(std::string_view text, const Place& start, const Namespaces& namespaces,
                const Dialect& dialect, Dictionary& dictionary);

// A rule's body as a query.
struct RuleQuery {
  std::vector<std::string> variables;  // the named ones that it binds, without their `?`
  std::vector<Rule> rules;             // to be applied in turn; the head of the last has those variables
};

// Whether the text starts with `?-`, as such a query does.
bool is_rule_query(std::string_view text);
RuleQuery parse_rule_query(std::string_view text, const Place& start, const Namespaces& namespaces,
                           const Dialect& dialect, Dictionary& dictionary);

// A predicate's name, alone.
TermId parse_name(std::string_view text, const Place& start, const Namespaces& namespaces,
                  Dictionary& dictionary);

}  // namespace stoa
