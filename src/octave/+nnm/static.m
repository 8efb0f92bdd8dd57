function result = static(model, varargin)
%STATIC The rest state under the model's load.
%   RESULT = nnm.static(MODEL, FLAG, VALUE, ...)
%
%   MODEL is the name of a model file, or a struct of its keys as from nnm.model. The flags are
%   those that "nnm static --help" lists. RESULT has a field for each column.
%
%       rest = nnm.static('beam.yaml');
%
%   See also nnm.model.
    result = nnm.internal.analyse('static', model, varargin);
end
