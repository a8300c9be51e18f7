circuit: R0-p(R1,C1)
derived: {tau: R1*C1}
