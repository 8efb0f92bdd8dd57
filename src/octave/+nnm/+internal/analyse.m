function result = analyse(analysis, model, options)
%ANALYSE Runs the command in a scratch folder, and reads what it wrote.
    flags = nnm.internal.flags(options);
    folder = tempname();
    mkdir(folder);
    cleanup = onCleanup(@() remove(folder));
    model = nnm.internal.plain(model);
    if isstruct(model) && isscalar(model)
        model = nnm.internal.write_model(model, folder);
    elseif ~ischar(model)
        error('nnm:badInput', 'nnm: the model is the name of a file, or a struct from nnm.model');
    end
    output = fullfile(folder, 'result.json');
    words = [{nnm.internal.command(), analysis, model, '--quiet', '--output', output}, flags];
    line = strjoin(cellfun(@quoted, words, 'UniformOutput', false), ' ');
    [status, printed] = system([line ' 2>&1 </dev/null']);
    % The scratch files are not the user's, so their names and lines would tell nothing.
    printed = strrep(strtrim(printed), [folder filesep], '');
    if isfile(fullfile(folder, 'model.json'))
        printed = regexprep(printed, 'model\.json(:\d+)?: ', '');
    end
    if status == 1 && isfile(output)
        warning('nnm:notConverged', '%s', printed);
    elseif status ~= 0
        fail(status, printed);
    end
    result = nnm.internal.read_result(output);
    result.complete = status == 0;
end

function fail(status, printed)
    switch status
        case 1
            error('nnm:notConverged', '%s', printed);
        case 2
            error('nnm:badInput', '%s', printed);
        case {126, 127}
            error('nnm:noCommand', ['nnm: cannot run the command; install it, or name it with ' ...
                                    'setenv(''NNM_COMMAND'', PATH)\n%s'], printed);
        otherwise
            error('nnm:failed', 'nnm ended with status %d\n%s', status, printed);
    end
end

function word = quoted(word)
    word = ['''' strrep(word, '''', '''\''''') ''''];
end

% Octave would ask before it removed a folder that is not empty.
function remove(folder)
    entries = dir(folder);
    for entry = entries(~[entries.isdir])'
        delete(fullfile(folder, entry.name));
    end
    rmdir(folder);
end
