# study.journal holds these two cases, as version 0.1.0 solved them.
model: model.yaml
analysis: solve
options: {harmonics: 8}
vary: {energy: [0.5, 2]}
