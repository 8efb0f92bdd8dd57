function path = write_model(keys, folder)
%WRITE_MODEL Writes a struct of a model file's keys into a folder, with its matrices beside it.
    for key = {'mass', 'stiffness', 'damping'}
        name = key{1};
        if isfield(keys, name) && isnumeric(keys.(name)) && ~isempty(keys.(name))
            path = fullfile(folder, name);
            write_text(path, matrix_market(keys.(name), name));
            keys.(name) = path;
        end
    end
    path = fullfile(folder, 'model.json');
    write_text(path, nnm.internal.encode(keys, 'model'));
end

function text = matrix_market(matrix, name)
    if ~isreal(matrix) || ~ismatrix(matrix)
        error('nnm:badInput', 'nnm: %s must be a real matrix or its diagonal', name);
    end
    matrix = sparse(double(matrix));
    if isvector(matrix)
        matrix = diag(matrix);
    end
    [rows, columns, values] = find(matrix);
    text = sprintf('%%%%MatrixMarket matrix coordinate real general\n%d %d %d\n', ...
                   size(matrix, 1), size(matrix, 2), numel(values));
    if ~isempty(values)
        text = [text sprintf('%d %d %.17g\n', [rows columns values]')];
    end
end

function write_text(path, text)
    [file, reason] = fopen(path, 'w', 'n', 'UTF-8');
    if file < 0
        error('nnm:failed', 'nnm: cannot write %s: %s', path, reason);
    end
    fprintf(file, '%s', text);
    if fclose(file) ~= 0
        error('nnm:failed', 'nnm: cannot write %s', path);
    end
end
