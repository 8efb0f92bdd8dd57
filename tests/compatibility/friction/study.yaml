# study.journal holds these two cases, with their peak forces.
model: model.yaml
analysis: solve
options: {harmonics: 8}
vary: {energy: [0.5, 2]}
