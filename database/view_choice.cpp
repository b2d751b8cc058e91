#include "database/view_choice.h"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>

#include "core/assert.h"
#include "core/fault.h"
#include "core/unicode.h"
#include "database/state.h"
#include "database/views.h"
#include "storage/relation/collector.h"

namespace stoa {
namespace {

// Whether `mapped` has at least half of the rows of each of the view's predicates. Two sources with one
// schema agree on some predicates, such as the classes of their ids or a shared list of countries, but seldom
// on all.
bool has_most_of(const FactSet& mapped, const FactSet& view, const Tuning& tuning) {
  return std::ranges::all_of(view, [&](const auto& entry) {
    const auto& [predicate, rows] = entry;
    const auto now = mapped.find(predicate);
    const size_t kept =
        now == mapped.end() ? 0 : intersect_known(*rows, Relation(now->second), tuning)->size();
    return 2 * kept >= rows->size();
  });
}

}  // namespace

ViewChoice::ViewChoice(const std::string& mapping_path, const sql::Address& source,
                       const sql::Destination& reached, SourceList& sources, Store& store, Monitor& monitor)
    : sources_(sources),
      store_(store),
      monitor_(monitor),
      old_name_says_all_(reached.follows_from_address),
      claims_(read_view_claims(store)) {
  const std::string file = std::filesystem::path(mapping_path).filename();
  new_name_start_ = file + " from ";
  if (source.product == sql::Product::sqlite) {
    // A file's view has always been named after its real path.
    new_name_ = old_name_ = file + " on " + reached.url;
  } else {
    new_name_ = new_name_start_ + reached.url;
    old_name_ = file + " on " + source.in_old_view_names();
  }
}

ViewChoice::Mapped ViewChoice::map(const std::string& asked, MapAs map_as) {
  if (!asked.empty()) {
    if (asked == old_name_ && has_unclaimed_old_view()) claim_old_view();
    const std::string view = claims_.contains(asked) ? claims_.at(asked) : asked;
    return {view, map_as(view), superseded_};
  }
  if (has_unclaimed_old_view() && old_name_says_all_) claim_old_view();
  if (has_unclaimed_old_view() && !is_stored(own_view())) {
    FactSet facts = map_as(old_name_);
    if (has_most_of(facts, facts_of_view(old_name_, sources_, store_), store_.tuning)) {
      monitor_.warn(printable(fmt::format(
          "the view '{}' does not say which source it came from. This one gives most of its facts, so "
          "replaces it from now on",
          old_name_)));
      claim_old_view();
      return {old_name_, std::move(facts), superseded_};
    }
  }
  if (has_unclaimed_old_view()) {
    monitor_.warn(printable(fmt::format(
        "the view '{0}' does not say which source it came from, so its facts stay. If it came from this "
        "one, run once with --view '{0}'",
        old_name_)));
  }
  const std::string view = own_view();
  if (!is_stored(view) && view.starts_with(new_name_start_)) warn_of_other_views();
  return {view, map_as(view), superseded_};
}

bool ViewChoice::is_stored(const std::string& view) const { return sources_.find_view(view) != nullptr; }

std::string ViewChoice::own_view() const {
  return claims_.contains(new_name_) ? claims_.at(new_name_) : new_name_;
}

bool ViewChoice::has_unclaimed_old_view() const {
  return old_name_ != new_name_ && is_stored(old_name_) &&
         std::ranges::none_of(claims_, [&](const auto& claim) { return claim.second == old_name_; });
}

void ViewChoice::claim_old_view() {
  STOA_ASSERT(has_unclaimed_old_view());
  if (const SourceRecord* own = sources_.find_view(own_view())) superseded_.push_back(own->id);
  claims_[new_name_] = old_name_;
  write_view_claims(claims_, store_);
}

// A standby that has taken over, or a socket instead of a port, looks like another source.
void ViewChoice::warn_of_other_views() const {
  std::vector<std::string> names = view_names(sources_);
  for (const auto& [new_name, old_name] : claims_) names.push_back(new_name);
  const auto other =
      std::ranges::find_if(names, [&](const std::string& name) { return name.starts_with(new_name_start_); });
  if (other != names.end())
    monitor_.warn(printable(fmt::format("'{}' is a new view, so the facts of '{}' stay", new_name_, *other)));
}

}  // namespace stoa
