// Compares the error bars of the field and the waves in double with their true errors.
// calibration_study.hpp gives the arguments.
#include "calibration/field_trial.hpp"
#include "calibration_study.hpp"

int main(int argc, char** argv) {
  return study::calibrate(
      argc, argv, calibration::field_quantity::names,
      [](unsigned seed, double seconds) { return calibration::FieldTrial(seed, seconds).run(); });
}
