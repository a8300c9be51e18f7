# The plant of section 6 of T. Zhou and Y. Li, arXiv 2511.06011. The true values are zeta_p = 0.1 and omega_p = 5.
parameters:
  zeta_p: {min: 0.01, max: 2, start: 1}                    # damping ratio of the resonance
  omega_p: {min: 0.5, max: 20, start: 10, unit: rad/s}     # its natural frequency
definitions:
  zeros: (s + 2)*(s^2 + 2*0.2*8*s + 8^2)
  lags: (s + 3)*(s + 5)
transfer_function: 6*zeros/(lags*(s^2 + 2*zeta_p*omega_p*s + omega_p^2))
