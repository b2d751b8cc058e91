#pragma once

#include "core/prefixes.h"
#include "nrql/query/parser.h"
#include "nrql/session/answer.h"
#include "nrql/session/modes.h"
#include "nrql/session/repository.h"

namespace stoa::nrql {

// A query or a rule that has an id.
struct Prepared {
  std::string id;
  std::string text;  // the same for two only if they mean the same
  Retrieval query;
  bool of_tbox = false;
  std::optional<uint64_t> most_tuples;
  std::optional<Form> consequences;  // of a rule

  // Once it runs.
  std::optional<Answer> answer;
  std::optional<uint64_t> revision;  // of the knowledge base then, until the user has heard of a change
};

// What the forms of one session share.
class Workspace {
 public:
  Workspace(Store store, TextOutput& to) : base(std::move(store)), output(to) {}

  void print(std::string_view line);
  void print(bool truth) { print(std::string_view(truth ? "T" : "NIL")); }
  // Each text is given once.
  void warn(const std::string& message);

  Retrieval parse(const Form& head, const Form& body, bool of_tbox = false);
  // With the options :id and :how-many, from item `options` of the form on.
  Prepared& prepare(const Form& form, const Form& head, const Form& body, size_t options, bool of_tbox,
                    const char* kind);
  // By its id, or :last. Null if there is none.
  Prepared* find(const Form& id);
  // In the order in which they were made.
  std::list<Prepared>& prepared() { return prepared_; }
  void erase(const std::string& id);

  // The knowledge base's present version, after a warning of what is wrong with it.
  std::shared_ptr<Version> version(KnowledgeBase& of);
  // Nothing if the ABox is inconsistent, and the modes mind that.
  std::optional<Answer> answer(const Retrieval& query, KnowledgeBase& of, bool of_tbox = false,
                               std::optional<uint64_t> most = {});
  // Empty after a change.
  Repository& repository();

  // Drops all queries too. The modes stay.
  void reset(KnowledgeBase with);
  void restart_ids() { count_ = 0; }

  KnowledgeBase base;
  Modes modes;
  Dialect dialect;
  uint64_t definitions = 0;  // counts the changes of the dialect's
  TextOutput& output;
  Monitor* monitor = nullptr;  // of the running call

 private:
  std::list<Prepared> prepared_;
  std::map<std::string, std::list<Prepared>::iterator> by_id_;
  uint64_t count_ = 0;
  std::optional<Repository> repository_;
  std::set<std::string> warned_;
};

// Each carries out the form and returns true, if it is one of its kind.
bool run_query_form(const Form& form, Workspace& workspace);
bool run_rule_form(const Form& form, Workspace& workspace);
bool run_reasoning_form(const Form& form, Workspace& workspace);
bool run_classic_query(const Form& form, Workspace& workspace);
bool run_taxonomy_form(const Form& form, Workspace& workspace);

void answer_sparql(const Form& form, const Prefixes& prefixes, Workspace& workspace);

// Tells or forgets what the form says. False if it does neither.
bool change_base(const Form& form, KnowledgeBase& base, Workspace& workspace);
void fire_rule(const Prepared& rule, Workspace& workspace);

}  // namespace stoa::nrql
