#include "cli/server/media_types.h"

#include <absl/strings/ascii.h>
#include <absl/strings/numbers.h>
#include <absl/strings/str_split.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <span>

namespace stoa::cli {
namespace {

// The earlier of two that a client likes equally is chosen.
constexpr auto kForSolutions = std::to_array<Representation>({{"application/sparql-results+json", "json"},
                                                              {"application/sparql-results+xml", "xml"},
                                                              {"text/tab-separated-values", "tsv"},
                                                              {"text/csv", "csv"},
                                                              {"application/json", "json"},
                                                              {"application/xml", "xml"},
                                                              {"text/xml", "xml"}});
constexpr auto kForGraphs = std::to_array<Representation>({{"text/turtle", "ttl"},
                                                           {"application/n-triples", "nt"},
                                                           {"application/n-quads", "nq"},
                                                           {"application/trig", "trig"},
                                                           {"text/n3", "ttl"},
                                                           {"text/plain", "nt"},
                                                           {"application/rdf+xml", "rdfxml"},
                                                           {"application/xml", "rdfxml"},
                                                           {"text/xml", "rdfxml"},
                                                           {"application/x-turtle", "ttl"},
                                                           {"application/ld+json", "jsonld"}});

constexpr auto kForDatasets = std::to_array<Representation>(
    {{"application/n-quads", "nq"}, {"application/trig", "trig"}, {"application/ld+json", "jsonld"}});

std::span<const Representation> representations_of(Answer answer) {
  if (answer == Answer::solutions) return kForSolutions;
  if (answer == Answer::graph) return kForGraphs;
  return kForDatasets;
}

std::string names_of(std::span<const Representation> all) {
  std::string names;
  for (const Representation& one : all) names.append(names.empty() ? "" : ", ").append(one.media_type);
  return names;
}

MediaType parse_media_type(absl::string_view text) {
  MediaType type;
  for (const absl::string_view part : absl::StrSplit(text, ';')) {
    std::string word = absl::AsciiStrToLower(part);
    std::erase_if(word, [](char c) { return c == ' ' || c == '\t' || c == '"'; });
    const size_t equals = word.find('=');
    if (equals != std::string::npos) type.parameters.emplace(word.substr(0, equals), word.substr(equals + 1));
    if (part.data() == text.data()) type.name = word;
  }
  return type;
}

// The quality of the most specific range that holds the type, and how specific that is.
std::pair<double, int> liking_for(std::string_view media_type, const std::vector<MediaType>& ranges) {
  const std::string family = std::string(media_type.substr(0, media_type.find('/'))) + "/*";
  std::pair<double, int> liking{0, 0};
  for (const MediaType& range : ranges) {
    const int specificity = range.name == media_type ? 3
                            : range.name == family   ? 2
                            : range.name == "*/*"    ? 1
                                                     : 0;
    double quality = 1;
    if (!absl::SimpleAtod(value_of(range.parameters, "q"), &quality) || std::isnan(quality)) quality = 1;
    if (specificity > liking.second) liking = {quality, specificity};
  }
  return liking;
}

}  // namespace

MediaType content_type_of(const HttpRequest& request) {
  return parse_media_type(value_of(request.headers, "content-type"));
}

std::string format_of_body(const HttpRequest& request) {
  const auto* found =
      std::ranges::find(kForGraphs, content_type_of(request).name, &Representation::media_type);
  if (found == kForGraphs.end())
    throw Refusal(415, "the Content-Type must be one of " + names_of(kForGraphs));
  return std::string(found->format);
}

std::vector<Representation> negotiate(const std::string& accept, Answer answer) {
  const std::span<const Representation> all = representations_of(answer);
  std::vector<MediaType> ranges;
  for (const absl::string_view range : absl::StrSplit(accept, ',', absl::SkipWhitespace()))
    ranges.push_back(parse_media_type(range));
  if (ranges.empty()) ranges.push_back({"*/*"});
  std::vector<Representation> offers(all.begin(), all.end());
  std::ranges::stable_sort(offers, std::greater(),
                           [&](const Representation& offer) { return liking_for(offer.media_type, ranges); });
  std::vector<Representation> taken;
  for (const Representation& offer : offers) {
    const bool is_new = std::ranges::count(taken, offer.format, &Representation::format) == 0;
    if (is_new && liking_for(offer.media_type, ranges).first > 0) taken.push_back(offer);
  }
  if (!taken.empty()) return taken;
  throw Refusal(406, "the Accept header takes none of the types of this answer: " + names_of(all));
}

}  // namespace stoa::cli
