function program = command()
%COMMAND The nnm to run: NNM_COMMAND, the one that came with this package, or the one on the path.
    program = getenv('NNM_COMMAND');
    if ~isempty(program)
        return
    end
    here = fileparts(mfilename('fullpath'));
    checkout = fullfile(here, '..', '..', '..', '..', 'build', 'nnm');
    installed = fullfile(here, '..', '..', '..', '..', '..', 'bin', 'nnm');
    if isfile(checkout)
        program = checkout;
    elseif isfile(installed)
        program = installed;
    else
        program = 'nnm';
    end
end
