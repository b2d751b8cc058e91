#include "parallel/join/builtins.h"

#include <numeric>
#include <optional>
#include <string>
#include <utility>

#include "parallel/expression/evaluator.h"
#include "parallel/expression/spellings.h"
#include "parallel/join/equality.h"
#include "storage/dictionary/result_terms.h"
#include "storage/relation/cursor.h"

namespace stoa {
namespace {

class ConditionOperator : public Operator {
 public:
  ConditionOperator(const Step& step, JoinContext& context, Consumer& next)
      : Operator(step, context, next),
        evaluator_(step.condition.value, context.dictionary),
        left_(step.condition.term),
        right_(step.condition.value.term) {}

  void push(const Batch& in) override {
    flags_.resize(in.size);
    uint8_t* flags = flags_.data();
    if (step_.condition.kind == Condition::Kind::holds) {
      for (size_t i = 0; i < in.size; ++i) flags[i] = evaluate(in, i).is_true() ? 1 : 0;
      count_failures();
      return keep(in, flags);
    }
    const TermId* right = step_.condition.value.function == nullptr ? right_.of(in) : compute(in);
    if (step_.kind == Step::Kind::assign) return assign(in, right);
    const TermId* left = left_.of(in);
    const bool wanted = step_.condition.kind == Condition::Kind::equals;
    for (size_t i = 0, size = in.size; i < size; ++i) flags[i] = (left[i] == right[i]) == wanted ? 1 : 0;
    keep(in, flags);
  }

 private:
  Value evaluate(const Batch& in, size_t row) {
    Value value = evaluator_.at(in.columns, row);
    if (evaluator_.failed_on_row() && context_.conjunction.errors.are_counted() && failures_++ == 0)
      example_ = evaluator_.failure();
    return value;
  }

  void count_failures() { context_.conjunction.errors.add(std::exchange(failures_, 0), example_); }

  // kNoTerm where the expression has no value.
  const TermId* compute(const Batch& in) {
    computed_.resize(in.size);
    ResultTerms results(context_.dictionary, computed_.data(), ValueDialect::rules);
    for (size_t i = 0; i < in.size; ++i) results.set(i, evaluate(in, i));
    results.finish();
    count_failures();
    Equality(context_.conjunction.aliases, context_.tuning).canonicalise(computed_);
    return computed_.data();
  }

  void assign(const Batch& in, const TermId* values) {
    rows_.clear();
    values_.clear();
    for (uint32_t i = 0; i < in.size; ++i) {
      if (values[i] == kNoTerm) continue;
      rows_.push_back(i);
      values_.push_back(values[i]);
    }
    emit(in, rows_, values_.data());
  }

  RuleEvaluator evaluator_;
  uint64_t failures_ = 0;  // in this batch
  std::string example_;
  TermColumn left_;
  TermColumn right_;
  Buffer<uint8_t> flags_;
  std::vector<uint32_t> rows_;
  std::vector<TermId> values_;
  std::vector<TermId> computed_;
};

class FilterOperator : public Operator {
 public:
  using Operator::Operator;

  void push(const Batch& in) override {
    columns_.clear();
    for (const Variable v : step_.filter->variables) columns_.push_back(in.columns[v]);
    flags_.resize(in.size);
    step_.filter->test(columns_, in.size, flags_.data());
    keep(in, flags_.data());
  }

 private:
  std::vector<const TermId*> columns_;
  Buffer<uint8_t> flags_;
};

// = or != between two variables that are bound.
class ValueTestOperator : public Operator {
 public:
  ValueTestOperator(const Step& step, JoinContext& context, Consumer& next)
      : Operator(step, context, next), spellings_(context.dictionary) {}

  void push(const Batch& in) override {
    flags_.resize(in.size);
    uint8_t* flags = flags_.data();
    const TermId* left = in.columns[step_.condition.term.value];
    const TermId* right = in.columns[step_.condition.value.term.value];
    const bool wanted = !step_.condition.is_inequality();
    const size_t size = in.size;
    if (context_.dictionary.has_only_plain_literals()) {
      for (size_t i = 0; i < size; ++i) flags[i] = (left[i] == right[i]) == wanted ? 1 : 0;
    } else {
      for (size_t i = 0; i < size; ++i)
        flags[i] = spellings_.are_one_value(left[i], right[i]) == wanted ? 1 : 0;
    }
    keep(in, flags);
  }

 private:
  Spellings spellings_;
  Buffer<uint8_t> flags_;
};

// Gives the variable the other side's very term, and the other spellings of its value that a goal has.
class RespellOperator : public Operator {
 public:
  RespellOperator(const Step& step, JoinContext& context, Consumer& next)
      : Operator(step, context, next), spellings_(context.dictionary) {}

  void push(const Batch& in) override {
    const TermId* given = in.columns[step_.condition.value.term.value];
    rows_.resize(in.size);
    std::iota(rows_.begin(), rows_.end(), 0);
    emit(in, rows_, given);
    if (context_.dictionary.has_only_plain_literals()) return;

    rows_.clear();
    terms_.clear();
    for (const auto& [row, term] : other_spellings({given, in.size})) {
      rows_.push_back(row);
      terms_.push_back(term);
    }
    emit(in, rows_, terms_.data());
  }

 private:
  // They are made only once a term needs them, so a join on IRIs or strings makes none.
  const std::vector<ValueIndex>& indexes() {
    if (indexes_) return *indexes_;
    indexes_.emplace();
    for (const Source& source : goal_with(step_.variable, context_.conjunction)->sources) {
      const auto place = std::ranges::find(source.terms, Term::variable(step_.variable));
      const auto column = static_cast<uint32_t>(place - source.terms.begin());
      for (const Part& part : source.relation.parts())
        indexes_->emplace_back(*part.rows, column, context_.dictionary, context_.tuning);
    }
    return *indexes_;
  }

  // Distinct pairs of a row and a term.
  std::vector<std::pair<uint32_t, TermId>> other_spellings(std::span<const TermId> given) {
    std::vector<uint32_t> rows;
    std::vector<ValueKey> keys;
    for (uint32_t row = 0; row < given.size(); ++row) {
      const ValueKey key = spellings_.key_of(given[row]);
      if (key == Spellings::kOnlyItself) continue;
      rows.push_back(row);
      keys.push_back(key);
    }
    if (rows.empty()) return {};

    std::vector<std::pair<uint32_t, TermId>> found;
    for (const ValueIndex& index : indexes()) {
      const std::vector<RowRange> ranges = index.find(keys);
      for (size_t i = 0; i < rows.size(); ++i) {
        const TermId own = given[rows[i]];
        for (const TermId term : index.terms(ranges[i])) {
          if (term != own && spellings_.are_one_value(own, term)) found.emplace_back(rows[i], term);
        }
      }
    }
    std::ranges::sort(found);
    found.erase(std::unique(found.begin(), found.end()), found.end());
    return found;
  }

  Spellings spellings_;
  std::optional<std::vector<ValueIndex>> indexes_;
  std::vector<uint32_t> rows_;
  std::vector<TermId> terms_;
};

class NameOperator : public Operator {
 public:
  using Operator::Operator;

  void push(const Batch& in) override {
    const TermId* representatives = in.columns[step_.variable];
    rows_.resize(in.size);
    std::iota(rows_.begin(), rows_.end(), 0);
    if (!context_.conjunction.chosen_names.empty()) return emit_chosen(in);
    emit(in, rows_, representatives);
    for (const Part& part : context_.conjunction.aliases.parts()) {
      const Cursor cursor(part);
      cursor.find({&representatives, 1}, in.size, matches_);
      for (const Match& match : std::span(matches_.data(), matches_.size())) {
        rows_.assign(match.rows.size(), match.key);
        Pins pins;
        emit(in, rows_, cursor.run().columns_of(match.rows, pins)[1]);
      }
    }
  }

 private:
  void emit_chosen(const Batch& in) {
    const TermId* representatives = in.columns[step_.variable];
    names_.assign(representatives, representatives + in.size);
    for (const Part& part : context_.conjunction.chosen_names.parts()) {
      const Cursor cursor(part);
      cursor.find({&representatives, 1}, in.size, matches_);
      Pins pins;
      for (const Match& match : std::span(matches_.data(), matches_.size()))
        names_[match.key] = *cursor.run().columns_of(match.rows, pins)[1];
    }
    emit(in, rows_, names_.data());
  }

  std::vector<TermId> names_;
  std::vector<uint32_t> rows_;
  Buffer<Match> matches_;
};

class ResourceOperator : public Operator {
 public:
  using Operator::Operator;

  void push(const Batch& in) override {
    flags_.resize(in.size);
    const TermId* terms = in.columns[step_.variable];
    for (size_t i = 0; i < in.size; ++i) flags_[i] = context_.dictionary.is_literal(terms[i]) ? 0 : 1;
    keep(in, flags_.data());
  }

 private:
  Buffer<uint8_t> flags_;
};

}  // namespace

std::unique_ptr<Operator> make_builtin(const Step& step, JoinContext& context, Consumer& next) {
  if (step.kind == Step::Kind::filter) return std::make_unique<FilterOperator>(step, context, next);
  if (step.kind == Step::Kind::name) return std::make_unique<NameOperator>(step, context, next);
  if (step.kind == Step::Kind::resource) return std::make_unique<ResourceOperator>(step, context, next);
  if (step.kind == Step::Kind::respell) return std::make_unique<RespellOperator>(step, context, next);
  const Condition::Kind kind = step.condition.kind;
  if (kind == Condition::Kind::equals_in_value || kind == Condition::Kind::differs_in_value)
    return std::make_unique<ValueTestOperator>(step, context, next);
  return std::make_unique<ConditionOperator>(step, context, next);
}

}  // namespace stoa
