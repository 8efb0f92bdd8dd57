function motion = period(result, row, samples)
%PERIOD One period of a row of a result, from its Fourier coefficients.
%   MOTION = nnm.period(RESULT, ROW, SAMPLES)
%
%   MOTION.time has SAMPLES steps (default 512), with both ends. MOTION.displacement and .velocity
%   have a column for each DOF of MOTION.dofs, and .strain and .force one for each spring. The DOFs
%   are those of the flag 'record'; without it all of a small model, or else the observed one.
%
%   See also nnm.solve, nnm.backbone, nnm.response.
    if nargin < 2
        row = 1;
    end
    if nargin < 3
        samples = 512;
    end
    if ~isfield(result, 'coefficients')
        error('nnm:badInput', 'nnm: this result holds no periodic motions');
    end
    rows = numel(result.coefficients);
    if ~isscalar(row) || ~ismember(row, 1:rows)
        error('nnm:badInput', 'nnm: the row must be one number from 1 to %d', rows);
    end
    if ~isscalar(samples) || samples < 1 || samples ~= fix(samples)
        error('nnm:badInput', 'nnm: samples must be a whole number from 1');
    end
    series = result.coefficients{row};
    omega = result.omega(row) / result.periods(row);
    motion.time = 2 * pi / omega * (0:samples)' / samples;
    motion.dofs = arrayfun(@(signal) signal.dof, series.displacement(:)');
    motion.displacement = synthesise(series.displacement, samples, 0);
    motion.velocity = omega * synthesise(series.displacement, samples, 1);
    motion.strain = synthesise(series.strain, samples, 0);
    motion.force = synthesise(series.force, samples, 0);
end

% Harmonics that differ by a multiple of the steps agree at every step, and are summed first.
function values = synthesise(signals, samples, derivative)
    values = zeros(samples + 1, numel(signals));
    for i = 1:numel(signals)
        k = (0:numel(signals(i).cos) - 1)';
        terms = signals(i).cos - 1i * signals(i).sin;
        if derivative
            terms = 1i * k .* terms;
        end
        steps = samples * real(ifft(accumarray(mod(k, samples) + 1, terms, [samples 1])));
        values(:, i) = [steps; steps(1)];
    end
end
