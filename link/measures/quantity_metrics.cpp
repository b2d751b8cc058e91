// Numbers, dates and places. A value that is none is infinitely far from all.

#include <absl/strings/numbers.h>
#include <re2/re2.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "core/hash_tables.h"
#include "core/xsd/calendar.h"
#include "link/measures/metric.h"

namespace stoa::link {
namespace {

constexpr double kNotOfTheKind = NAN;

double quantity_of(std::string_view value, Quantity quantity) {
  constexpr double kSecondsInDay = 86400;
  if (quantity == Quantity::number) {
    double number = 0;
    return absl::SimpleAtod(absl::string_view(value.data(), value.size()), &number) && std::isfinite(number)
               ? number
               : kNotOfTheKind;
  }
  std::string text(value);
  if (quantity == Quantity::days) {
    static const RE2 kPartial(R"((-?\d{4,})(-\d\d)?(?:Z|[-+]\d\d:\d\d)?)");
    std::string year;
    std::string month;
    if (RE2::FullMatch(text, kPartial, &year, &month)) text = year + (month.empty() ? "-01" : month) + "-01";
  }
  if (const size_t clock = text.find_first_of("T "); clock != std::string::npos) text[clock] = 'T';
  std::optional<xsd::Moment> moment =
      xsd::Moment::parse(text, text.find('T') == std::string::npos ? xsd::Type::date : xsd::Type::date_time);
  if (!moment) return kNotOfTheKind;
  if (quantity == Quantity::seconds)
    return static_cast<double>(moment->instant()) +
           quantity_of("0." + std::string(moment->fraction) + '0', Quantity::number);
  return static_cast<double>(xsd::Moment{moment->year, moment->month, moment->day}.instant()) / kSecondsInDay;
}

class DifferenceMetric : public Metric {
 public:
  DifferenceMetric(const Columns2& columns, Quantity quantity) {
    for (const size_t side : {0U, 1U}) {
      for (Item item = 0; item < columns[side].values(); ++item)
        numbers_[side].push_back(quantity_of(columns[side][item], quantity));
    }
  }

  double distance(Item source, Item target) const override {
    const double difference = std::abs(numbers_[0][source] - numbers_[1][target]);
    return std::isnan(difference) ? INFINITY : difference;
  }

  Probe index(double limit) const override {
    std::vector<std::pair<double, Item>> sorted;
    for (Item item = 0; item < numbers_[1].size(); ++item) {
      if (!std::isnan(numbers_[1][item])) sorted.emplace_back(numbers_[1][item], item);
    }
    std::ranges::sort(sorted);
    return [this, reach = limit + kSlack, sorted = std::move(sorted)](Item source, std::vector<Item>& out) {
      const double number = numbers_[0][source];
      auto at = std::ranges::partition_point(sorted,
                                             [&](const auto& other) { return number - other.first > reach; });
      for (; at != sorted.end() && at->first - number <= reach; ++at) out.push_back(at->second);
    };
  }

 private:
  std::array<std::vector<double>, 2> numbers_;
};

class LessThanMetric : public Metric {
 public:
  explicit LessThanMetric(Columns2 columns) : columns_(std::move(columns)) {}

  double distance(Item source, Item target) const override {
    return columns_[0][source] < columns_[1][target] ? 0 : 1;
  }
  // It holds of about half of all pairs.
  Probe index(double /*limit*/) const override { return every_target(columns_[1].values()); }

 private:
  Columns2 columns_;
};

// Points are on the unit sphere. Two within a chord of each other are in neighbouring cubes of that width.
class GeographicMetric : public Metric {
 public:
  GeographicMetric(const Columns2& columns, double scale, FirstCoordinate first) : radius_(6371 * scale) {
    for (const size_t side : {0U, 1U}) {
      for (Item item = 0; item < columns[side].values(); ++item)
        points_[side].push_back(point_of(columns[side][item], first));
    }
  }

  double distance(Item source, Item target) const override {
    const Point& a = points_[0][source];
    const Point& b = points_[1][target];
    if (std::isnan(a[0]) || std::isnan(b[0])) return INFINITY;
    return 2 * radius_ * std::asin(std::min(1.0, std::hypot(a[0] - b[0], a[1] - b[1], a[2] - b[2]) / 2));
  }

  Probe index(double limit) const override {
    const double width = limit / radius_ + 1e-7;
    const auto cube_of = [width](const Point& point) {
      Cube cube{};
      std::ranges::transform(point, cube.begin(),
                             [&](double x) { return static_cast<int>(std::floor(x / width)); });
      return cube;
    };
    HashMap<Cube, std::vector<Item>> cubes;
    for (Item item = 0; item < points_[1].size(); ++item) {
      if (!std::isnan(points_[1][item][0])) cubes[cube_of(points_[1][item])].push_back(item);
    }
    return [this, cube_of, cubes = std::move(cubes)](Item source, std::vector<Item>& out) {
      if (std::isnan(points_[0][source][0])) return;
      const auto [x, y, z] = cube_of(points_[0][source]);
      for (int i = 0; i < 27; ++i) {
        const auto found = cubes.find({x + i % 3 - 1, y + i / 3 % 3 - 1, z + i / 9 - 1});
        if (found != cubes.end()) out.insert(out.end(), found->second.begin(), found->second.end());
      }
    };
  }

 private:
  using Point = std::array<double, 3>;
  using Cube = std::array<int, 3>;

  // Two numbers, or the well-known text "POINT(LONGITUDE LATITUDE)".
  static Point point_of(std::string_view value, FirstCoordinate first) {
    static const RE2 kPair(R"(\s*([-+.\dEe]+)[\s,]+([-+.\dEe]+)\s*)");
    static const RE2 kWellKnown(R"((?i)\s*POINT\s*\(\s*([-+.\dE]+)\s+([-+.\dE]+)\s*\)\s*)");
    const re2::StringPiece text(value.data(), value.size());
    double latitude = 0;
    double longitude = 0;
    if (RE2::FullMatch(text, kPair, &latitude, &longitude)) {
      if (first == FirstCoordinate::longitude) std::swap(latitude, longitude);
    } else if (!RE2::FullMatch(text, kWellKnown, &longitude, &latitude)) {
      return {kNotOfTheKind};
    }
    if (std::abs(latitude) > 90) return {kNotOfTheKind};
    latitude *= std::numbers::pi / 180;
    longitude *= std::numbers::pi / 180;
    return {std::cos(latitude) * std::cos(longitude), std::cos(latitude) * std::sin(longitude),
            std::sin(latitude)};
  }

  double radius_;
  std::array<std::vector<Point>, 2> points_;
};

}  // namespace

MetricPtr difference_metric(const Columns2& columns, Quantity quantity) {
  return std::make_unique<DifferenceMetric>(columns, quantity);
}
MetricPtr geographic_metric(const Columns2& columns, double scale, FirstCoordinate first) {
  return std::make_unique<GeographicMetric>(columns, scale, first);
}
MetricPtr less_than_metric(const Columns2& columns) { return std::make_unique<LessThanMetric>(columns); }

}  // namespace stoa::link
