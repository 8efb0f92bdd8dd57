function [names, values] = pairs(given)
%PAIRS Splits the arguments NAME, VALUE, NAME, VALUE, ...
    names = cellfun(@nnm.internal.plain, given(1:2:end), 'UniformOutput', false);
    values = cellfun(@nnm.internal.plain, given(2:2:end), 'UniformOutput', false);
    if numel(names) ~= numel(values) || ~iscellstr(names)
        error('nnm:badInput', 'nnm: give each name with a value, as in ''stability'', true');
    end
end
