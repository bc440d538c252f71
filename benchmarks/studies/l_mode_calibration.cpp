// Compares the error bars of l-modes with their true errors, on many more orbits than
// calibration.cpp affords. calibration_study.hpp gives the arguments.
#include "calibration/l_mode_trial.hpp"
#include "calibration_study.hpp"

int main(int argc, char** argv) {
  return study::calibrate(argc, argv, calibration::part_names, calibration::l_mode_trial);
}
