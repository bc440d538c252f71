// The same call in another scalar type gives more digits. DoubleDouble carries about 31.
#include <iomanip>
#include <iostream>

#include <ssf/ssf.hpp>

int main() {
  using Real = ssf::DoubleDouble;

  // Build parameters in the scalar type: the literal 0.9 would be wrong from its 17th digit.
  const ssf::KerrGeodesic<Real> orbit({.a = Real(9) / 10, .p = 4, .e = 0, .x = 1});

  // A high order of regularization keeps l_max low.
  const auto force = ssf::self_force(orbit, {.tolerance = Real(1e-25), .order = 14});
  const auto f = force.at({}).total();

  const auto print = [](const char* name, const ssf::Estimate<Real>& estimate) {
    std::cout << name << std::scientific << std::setprecision(24) << std::setw(32) << estimate.value
              << " +- " << std::setprecision(0) << estimate.error << '\n';
  };
  print("Phi   =", f.field);
  print("F_t   =", f.t);
  print("F_r   =", f.r);
  print("F_phi =", f.phi);
  std::cout << "l_max = " << force.l_max() << ", and the tolerance was "
            << (force.tolerance_met() ? "met\n" : "not met\n");
  return 0;
}
