function text = encode(value, key)
%ENCODE The value of a model file's key as JSON. jsonencode would round the numbers.
    value = nnm.internal.plain(value);
    if ischar(value)
        text = encode_text(value, key);
    elseif isstruct(value) && isscalar(value)
        text = encode_struct(value);
    elseif isstruct(value)
        text = encode_list(num2cell(value), key);
    elseif iscell(value)
        text = encode_list(value, key);
    elseif (isnumeric(value) || islogical(value)) && isreal(value) && ismatrix(value)
        text = encode_numbers(full(double(value)), key);
    else
        error('nnm:badInput', 'nnm: ''%s'' takes real numbers, text, structs or cells', key);
    end
end

% The model is written elsewhere, but the user's paths start at the current folder.
function text = encode_text(value, key)
    paths = {'mass', 'stiffness', 'damping', 'dofs', 'file', 'mesh', 'pairs'};
    if ismember(key, paths) && ~strncmp(value, filesep, 1) && isnan(str2double(value))
        value = fullfile(pwd(), value);
    end
    text = jsonencode(value);
end

% In an array of structs, a key that only the others have is empty.
function text = encode_struct(value)
    members = {};
    for name = fieldnames(value)'
        item = value.(name{1});
        if ~isempty(item)
            members{end + 1} = ['"' name{1} '": ' nnm.internal.encode(item, lower(name{1}))];
        end
    end
    text = ['{' strjoin(members, ', ') '}'];
end

function text = encode_list(items, key)
    texts = cellfun(@(item) nnm.internal.encode(item, key), items(:)', 'UniformOutput', false);
    text = ['[' strjoin(texts, ', ') ']'];
end

% MATLAB tells neither a number from a list of one, nor a list from a matrix of one row.
function text = encode_numbers(value, key)
    if ~isvector(value) || ismember(key, {'terms', 'points', 'incidence'})
        text = encode_list(num2cell(value, 2), 'row');
    elseif ~isscalar(value) || ismember(key, {'coefficients', 'row', 'vector', 'moduli', 'load'})
        text = sprintf('%.17g, ', value);
        text = ['[' text(1:end - 2) ']'];
    else
        text = sprintf('%.17g', value);
    end
end
