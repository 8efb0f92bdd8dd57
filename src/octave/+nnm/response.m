function result = response(model, varargin)
%RESPONSE The periodic response to the model's excitation.
%   RESULT = nnm.response(MODEL, FLAG, VALUE, ...)
%
%   MODEL is the name of a model file, or a struct of its keys as from nnm.model. The flags are
%   those that "nnm response --help" lists. RESULT has a field for each column.
%
%       curve = nnm.response('tube.yaml', 'frequency', [20 30], 'levels', [0.5 1]);
%
%   See also nnm.model, nnm.period.
    result = nnm.internal.analyse('response', model, varargin);
end
