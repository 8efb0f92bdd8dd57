function keys = model(mass, stiffness, springs, varargin)
%MODEL A structure with nonlinear springs, for nnm's analyses.
%   M = nnm.model(MASS, STIFFNESS, SPRINGS, KEY, VALUE, ...)
%
%   MASS and STIFFNESS are dense or sparse matrices, or their diagonals. SPRINGS is a struct, an
%   array of structs, or a cell array of them. Any other key of a model file may follow.
%
%       stop = struct('law', 'unilateral', 'dof', 1, 'gap', 1, 'stiffness', 10);
%       m = nnm.model([1 1], [2 -1; -1 2], stop, 'damping', struct('modal', 0.01));
%
%   M is a plain struct of those keys, so it may be changed, or written out in full.
%
%   See also nnm.modes, nnm.static, nnm.solve, nnm.backbone, nnm.response.
    if nargin < 2
        error('nnm:badInput', 'nnm: a model needs a mass and a stiffness');
    end
    keys.mass = mass;
    keys.stiffness = stiffness;
    if nargin > 2
        keys.springs = springs;
    end
    [names, values] = nnm.internal.pairs(varargin);
    for i = 1:numel(names)
        keys.(names{i}) = values{i};
    end
end
