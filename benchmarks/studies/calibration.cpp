// Compares the error bars of the force, the fluxes and the amplitudes in double with their true
// errors. calibration_study.hpp gives the arguments.
#include "calibration/trial.hpp"
#include "calibration_study.hpp"

int main(int argc, char** argv) {
  return study::calibrate(argc, argv, calibration::quantity::names,
                          [](unsigned seed, double seconds) {
                            return calibration::Trial(seed, {.seconds = seconds}).run();
                          });
}
