function result = solve(model, varargin)
%SOLVE One periodic motion of a mode.
%   RESULT = nnm.solve(MODEL, FLAG, VALUE, ...)
%
%   MODEL is the name of a model file, or a struct of its keys as from nnm.model. The flags are
%   those that "nnm solve --help" lists. RESULT has a field for each column.
%
%       point = nnm.solve('beam.yaml', 'mode', 1, 'amplitude', 0.002);
%
%   See also nnm.model, nnm.period.
    result = nnm.internal.analyse('solve', model, varargin);
end
