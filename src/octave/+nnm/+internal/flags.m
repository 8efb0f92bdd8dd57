function words = flags(options)
%FLAGS The command's words for the arguments NAME, VALUE, ...
    [names, values] = nnm.internal.pairs(options);
    words = {};
    for i = 1:numel(names)
        name = strrep(lower(names{i}), '_', '-');
        value = values{i};
        if ismember(name, {'output', 'format', 'quiet', 'help'})
            error('nnm:badInput', 'nnm: ''%s'' is for the command line alone', name);
        elseif isempty(value) || (islogical(value) && isequal(value, false))
            continue
        elseif islogical(value) && isscalar(value)
            words{end + 1} = ['--' name];
        else
            words{end + 1} = ['--' name '=' spell(name, value)];
        end
    end
end

function text = spell(name, value)
    separator = ',';
    if ismember(name, {'energy', 'amplitude', 'omega', 'frequency', 'epsilon'})
        separator = ':';
    end
    if ischar(value)
        text = value;
    elseif iscell(value)
        text = strjoin(cellfun(@(item) spell(name, item), value(:)', 'UniformOutput', false), ...
                       separator);
    elseif isnumeric(value) && isreal(value)
        text = sprintf(['%.17g' separator], full(double(value)));
        text(end) = [];
    else
        error('nnm:badInput', 'nnm: ''%s'' takes real numbers, text, true or false', name);
    end
end
