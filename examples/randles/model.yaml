# An electrode: the electrolyte, then charge transfer and diffusion beside a double layer that is no ideal capacitor.
circuit: R0-p(R1-W1,CPE1)
