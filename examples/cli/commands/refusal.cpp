#include "commands/refusal.hpp"

#include <cmath>
#include <cstdlib>
#include <functional>
#include <numbers>
#include <optional>
#include <sstream>
#include <utility>

#include "text.hpp"

namespace ssf::cli {
namespace {

constexpr int range_digits = 10;
constexpr double degrees_per_radian = 180 / std::numbers::pi;

// The library writes "function: name = value, but it must be allowed".
std::string_view without_function(std::string_view message) {
  const std::size_t end = message.find(": ");
  return end != npos && message.find(' ') == end + 1 ? message.substr(end + 2) : message;
}

// The text with both ends of its first range [least, most] converted, and then the unit.
std::string with_range(const std::string& text, const std::function<double(double)>& convert,
                       std::string_view unit) {
  const std::size_t open = text.find('[');
  const std::size_t comma = text.find(',', open);
  const std::size_t close = text.find(']', comma);
  if (close == npos) {
    return text;
  }
  const double first = convert(std::strtod(&text[open + 1], nullptr));
  const double second = convert(std::strtod(&text[comma + 1], nullptr));
  std::ostringstream range;
  range.precision(range_digits);
  range << '[' << std::fmin(first, second) << ", " << std::fmax(first, second) << ']' << unit;
  return text.substr(0, open) + range.str() + text.substr(close + 1);
}

}  // namespace

std::string in_users_terms(std::string_view message, const OrbitInput& orbit,
                           const Settings& settings) {
  message = without_function(message);
  const std::size_t equals = message.find(" = ");
  const std::size_t but = message.find(", but it must be ");
  if (but == npos || equals > but) {
    return std::string(message);
  }
  std::string name(message.substr(0, equals));
  std::string allowed(message.substr(but));
  if (name == "Omega_r/Omega_theta" && orbit.resonance) {
    const auto [r, theta] = *orbit.resonance;
    return "--resonance = " + std::to_string(r) + ":" + std::to_string(theta) + allowed;
  }
  if (name == "sin theta") {
    return "--theta-scheme window fails at a pole; use --theta-scheme rotation";
  }
  if (settings.command == Command::amplitudes && is_among(name, "l m n k")) {
    return "--mode has " + std::string(message);
  }
  if (settings.command == Command::field && is_among(name, "t r theta phi")) {
    return (settings.field.slice ? "--slice has " : "--point has ") + std::string(message);
  }
  for (const auto& [own, option] : {std::pair("epsilon", "--epsilon"),
                                    {"the last p", "--until-p"},
                                    {"the last time", "--until-t"},
                                    {"separatrix_gap", "--gap"}}) {
    if (name == own) {
      return option + std::string(message.substr(equals));
    }
  }
  const Parameters given = orbit.parameters();
  const bool is_reversed = settings.signed_spin && orbit.a.is_negative();
  const double sign = is_reversed ? -1 : 1;
  if (name.starts_with("iota") && orbit.iota) {
    name = "iota";
    const auto degrees = [&](double angle) {
      return (is_reversed ? std::numbers::pi - angle : angle) * degrees_per_radian;
    };
    allowed = with_range(allowed, degrees, " degrees");
  } else if (name.starts_with("iota")) {
    name = "Y";
    allowed = with_range(
        allowed, [&](double angle) { return sign * std::cos(angle); }, "");
  } else if (is_reversed && is_among(name, "a Lz")) {
    allowed = with_range(
        allowed, [](double value) { return 0 - value; }, "");
  } else if (name == "a" && orbit.a.is_negative()) {
    allowed += ", or give --signed-spin";
  }
  if (!given.contains(name)) {
    return std::string(message);
  }
  return (settings.parameters.contains(name) ? "--" : "") + name + " = " + given.at(name).text() +
         allowed;
}

}  // namespace ssf::cli
