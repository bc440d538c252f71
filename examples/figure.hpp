// Writes the data of a figure as a CSV file that plot.py can draw.
#pragma once

#include <fstream>
#include <iomanip>
#include <iostream>
#include <numbers>
#include <sstream>
#include <stdexcept>
#include <string>
#include <vector>

namespace example {

/// Panels of curves or maps. Titles and labels may hold TeX between dollar signs.
class Figure {
 public:
  explicit Figure(const std::string& title) {
    header_ << "# labels: tex\n# title: " << title << '\n';
    rows_ << std::setprecision(12);
  }

  /// Starts a panel. The style is "linear", "log" (in y), "loglog", "map", or "plane", which
  /// is a map whose points are given as r and phi.
  void panel(const std::string& x_label, const std::string& y_label,
             const std::string& style = "linear") {
    ++panels_;
    header_ << "# x " << panels_ << ": " << x_label << '\n'
            << "# y " << panels_ << ": " << y_label << '\n'
            << "# style " << panels_ << ": " << style << '\n';
  }

  /// Adds a point to the named curve of the last panel. Only a map uses z.
  void point(const std::string& curve, double x, double y, double z = 0) {
    rows_ << panels_ << ',' << std::quoted(curve, '"', '"') << ',' << x << ',' << y << ',' << z
          << '\n';
  }

  void save(const std::string& path) const {
    std::ofstream file(path);
    if (!(file << header_.str() << "panel,curve,x,y,z\n" << rows_.str() << std::flush)) {
      throw std::runtime_error("cannot write " + path);
    }
    std::cout << "Wrote " << path << '\n';
  }

 private:
  std::ostringstream header_;
  std::ostringstream rows_;
  int panels_ = 0;
};

/// Equally spaced angles from 0 to 2 pi, with both ends.
inline std::vector<double> full_turn(int steps = 128) {
  std::vector<double> angles;
  for (int i = 0; i <= steps; ++i) {
    angles.push_back(2 * std::numbers::pi * i / steps);
  }
  return angles;
}

/// A label with a number in it, to four digits.
inline std::string label(const std::string& before, double number, const std::string& after = "") {
  std::ostringstream text;
  text << before << std::setprecision(4) << number << after;
  return text.str();
}

}  // namespace example
