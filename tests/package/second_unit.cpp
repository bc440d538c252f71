// Linked with main.cpp, this shows that the headers define nothing twice.
#include <ssf/ssf.hpp>

double energy_at(double p) { return ssf::KerrGeodesic<double>({.a = 0, .p = p}).energy(); }
