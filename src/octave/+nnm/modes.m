function result = modes(model, varargin)
%MODES The linear modes about the rest state.
%   RESULT = nnm.modes(MODEL, FLAG, VALUE, ...)
%
%   MODEL is the name of a model file, or a struct of its keys as from nnm.model. The flags are
%   those that "nnm modes --help" lists. RESULT has a field for each column.
%
%       linear = nnm.modes('beam.yaml', 'count', 4);
%
%   See also nnm.model.
    result = nnm.internal.analyse('modes', model, varargin);
end
