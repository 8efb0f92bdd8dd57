function result = backbone(model, varargin)
%BACKBONE A sweep along a mode's backbone.
%   RESULT = nnm.backbone(MODEL, FLAG, VALUE, ...)
%
%   MODEL is the name of a model file, or a struct of its keys as from nnm.model. The flags are
%   those that "nnm backbone --help" lists. RESULT has a field for each column.
%
%       curve = nnm.backbone('beam.yaml', 'energy', [0.002 0.08], 'stability', true);
%
%   See also nnm.model, nnm.period.
    result = nnm.internal.analyse('backbone', model, varargin);
end
