#pragma once

#include <array>
#include <map>
#include <optional>
#include <span>

#include "link/source.h"

// A link specification, whichever language it was written in.
namespace stoa::link {

using Parameters = std::map<std::string, std::string>;

// The values of a path, or a function of other inputs.
struct Input {
  std::string place;  // the start of an error's message
  std::string path;
  std::string function;
  Parameters parameters;
  std::vector<Input> inputs;
};

// Gives a pair of entities a score, or none if a value is missing.
struct Rule {
  enum class Kind { compare, min, max, average, quadratic_mean, geometric_mean, sum, minus, exclusive };

  Kind kind = Kind::compare;
  std::string place;
  double weight = 1;
  bool is_optional = false;  // without a score, it is left out of its aggregation
  double at_least = 0;       // if positive, a lower score counts as 0

  std::string measure;
  Parameters parameters;
  std::array<Input, 2> inputs;
  // Silk's: a distance of 0 scores 1, this one 0, and twice this -1. Without it, scores are LIMES's, from 1
  // down to 0.
  std::optional<double> threshold;

  std::vector<Rule> operands;
};

struct Dataset {
  std::string path;  // of a file or a database; empty if the specification names none that Stoa reads
  Restriction restriction;
  std::vector<Input> required;            // an entity without these is left out
  std::vector<std::string> columns = {};  // of a table that has no header
};

struct Task {
  std::array<Dataset, 2> datasets;
  Rule rule;
  double threshold = 0;                         // the least score of a link
  std::array<std::optional<size_t>, 2> limits;  // of the links of one source entity, and of one target
  bool one_to_one = false;
  std::string relation;  // an IRI's key; empty if none is named
};

// Silk's or LIMES's XML. Silk's may have several tasks.
std::vector<Task> read_specification(const std::string& path, Monitor& monitor);

// As Silk's XML. Requires rules that are averages of comparisons of paths.
std::string spell_specification(std::span<const Task> tasks);

}  // namespace stoa::link
