// The command lines of the studies: a few optional numbers, by position.
#pragma once

#include <cstddef>
#include <cstdlib>
#include <sstream>
#include <stdexcept>
#include <string>
#include <vector>

namespace study {

struct Parameter {
  std::string name;
  double value;  ///< The default.
  double least;
  double most;
};

/// The value of each parameter.
/// \throws std::domain_error if there are too many arguments, or one is no number in its range.
inline std::vector<double> read_arguments(int argc, const char* const* argv,
                                          const std::vector<Parameter>& parameters) {
  const std::vector<std::string> words(argv + 1, argv + argc);
  std::vector<double> values;
  std::ostringstream usage;
  usage << "the arguments, all optional, are";
  bool valid = words.size() <= parameters.size();
  for (std::size_t i = 0; i < parameters.size(); ++i) {
    const Parameter& parameter = parameters[i];
    usage << "\n  " << parameter.name << " in [" << parameter.least << ", " << parameter.most
          << "], by default " << parameter.value;
    double value = parameter.value;
    if (i < words.size()) {
      char* end = nullptr;
      value = std::strtod(words[i].c_str(), &end);
      valid = valid && !words[i].empty() && *end == '\0';
    }
    valid = valid && value >= parameter.least && value <= parameter.most;
    values.push_back(value);
  }
  if (!valid) {
    throw std::domain_error(usage.str());
  }
  return values;
}

}  // namespace study
