solver: restarts
restarts: {starts: 50}
