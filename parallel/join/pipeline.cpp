#include "parallel/join/pipeline.h"

#include "parallel/join/builtins.h"
#include "parallel/join/probe.h"

namespace stoa {
namespace {

constexpr size_t kTasksPerThread = 32;

class Output : public Consumer {
 public:
  Output(const std::vector<Term>& terms, JoinContext& context, RowSink sink)
      : terms_(terms.begin(), terms.end()), columns_(terms.size()), context_(context), sink_(sink) {}

  void push(const Batch& batch) override {
    if (context_.stopped) return;
    for (size_t c = 0; c < terms_.size(); ++c) columns_[c] = terms_[c].of(batch);
    if (!sink_(columns_, batch.size)) context_.stopped = true;
  }

 private:
  std::vector<TermColumn> terms_;
  std::vector<const TermId*> columns_;
  JoinContext& context_;
  RowSink sink_;
};

// One operator for each step, each feeding the next.
class Chain {
 public:
  Chain(std::span<const Step> steps, JoinContext& context, Consumer& last) : head_(&last) {
    for (size_t i = steps.size(); i-- > 0;) {
      operators_.push_back(steps[i].goal != nullptr ? std::make_unique<Probe>(steps[i], context, *head_)
                                                    : make_builtin(steps[i], context, *head_));
      head_ = operators_.back().get();
    }
  }

  Consumer& head() { return *head_; }

 private:
  std::vector<std::unique_ptr<Operator>> operators_;
  Consumer* head_;
};

// Takes the rows that reach the first extend step, of which there is rarely more than one, and starts the
// tasks for each.
class Spreader : public Consumer {
 public:
  Spreader(std::span<const Step> steps, const std::vector<Term>& output, JoinContext& context, RowSink sink)
      : steps_(steps), output_(output), context_(context), sink_(sink) {}

  void push(const Batch& batch) override {
    for (size_t i = 0; i < batch.size; ++i) {
      Batch row{batch.columns, 1};
      for (const TermId*& column : row.columns) column += column != nullptr ? i : 0;
      spread(row);
    }
  }

 private:
  struct Task {
    explicit Task(const Spreader& owner)
        : output(owner.output_, owner.context_, owner.sink_),
          chain(owner.steps_.subspan(1), owner.context_, output),
          scan(owner.steps_.front(), owner.context_, chain.head()) {}

    void run(const Batch& row, std::span<const Probe::Slice> slices) {
      for (const Probe::Slice& slice : slices) scan.extend_slice(row, slice);
      scan.flush();
    }

    Output output;
    Chain chain;
    Probe scan;
  };

  size_t rows_per_task(size_t rows) const {
    double work = 0;
    for (const Step& step : steps_) work += step.work;
    const double work_per_row = std::max(work / std::max(steps_.front().rows, 1.0), 1.0);
    const auto worth_a_task =
        static_cast<size_t>(static_cast<double>(context_.tuning.task_rows) / work_per_row);
    return std::max({worth_a_task, rows / (kTasksPerThread * thread_count()), size_t{1}});
  }

  void spread(const Batch& row) {
    Task first(*this);
    const std::vector<Probe::Slice> slices = first.scan.find_slices(row);
    size_t rows = 0;
    for (const Probe::Slice& slice : slices) rows += slice.rows.size();
    const size_t share = rows_per_task(rows);
    if (rows <= share) return first.run(row, slices);

    std::vector<std::vector<Probe::Slice>> shares;
    size_t room = 0;
    for (Probe::Slice rest : slices) {
      while (rest.rows.size() != 0) {
        if (room == 0) shares.emplace_back();
        if (room == 0) room = share;
        const auto taken = static_cast<Row>(std::min(room, rest.rows.size()));
        shares.back().push_back({rest.part, {rest.rows.begin, rest.rows.begin + taken}});
        rest.rows.begin += taken;
        room -= taken;
      }
    }
    for_each_task(shares.size(), [&](size_t i) {
      if (context_.stopped) return;
      Task task(*this);
      task.scan.open_as(first.scan);
      task.run(row, shares[i]);
    });
  }

  std::span<const Step> steps_;
  const std::vector<Term>& output_;
  JoinContext& context_;
  RowSink sink_;
};

}  // namespace

void run_pipeline(std::span<const Step> steps, const std::vector<Term>& output, JoinContext& context,
                  RowSink sink) {
  const auto scan = std::ranges::find(steps, Step::Kind::extend, &Step::kind);
  Output direct(output, context, sink);
  Spreader spreader({scan, steps.end()}, output, context, sink);
  Chain chain({steps.begin(), scan}, context,
              scan == steps.end() ? static_cast<Consumer&>(direct) : spreader);
  chain.head().push({std::vector<const TermId*>(context.conjunction.variable_count), 1});
  chain.head().flush();
}

}  // namespace stoa
