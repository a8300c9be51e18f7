# The value and the first derivative of H at s = -0.05 + 4.4799j: the paper's experiment [1].
xi: [[-0.05, 4.4799, 1, 0], [-4.4799, -0.05, 0, 1], [0, 0, -0.05, 4.4799], [0, 0, -4.4799, -0.05]]
pi: [[1, 1, 0, 0]]
