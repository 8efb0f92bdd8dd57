## The MATLAB package as a script would use it. From the top of the checkout:
##   octave-cli --path "$PWD/src/octave" \
##       --eval "exit(!test('tests/octave/package.tst', 'quiet', stdout))"

%!shared stop, two
%! stop = struct('law', 'unilateral', 'dof', 1, 'side', 'positive', 'gap', 1, 'stiffness', 10);
%! two = nnm.model([1 1], [2 -1; -1 2], stop);

%!function put(path, text)
%!  file = fopen(path, 'w');
%!  fputs(file, text);
%!  fclose(file);
%!endfunction

%!test # a bilinear mass has its closed form
%! bilinear = nnm.model(1, 1, struct('law', 'unilateral', 'dof', 1, 'stiffness', 3));
%! curve = nnm.backbone(bilinear, 'energy', [0.1 10], 'points', 5, 'max_harmonics', 4096);
%! assert(curve.omega, repmat(4 / 3, 5, 1), -1e-7);
%! assert(curve.energy, logspace(-1, 1, 5)', -1e-9);
%! assert(iscellstr(curve.event) && numel(curve.event) == 5 && curve.complete);
%! assert(size(curve.lambdas), [5 1]);

%!test # dense and sparse matrices and a file agree
%! expected = getfield(nnm.solve('examples/two-mass.yaml', 'energy', 3), 'omega');
%! assert(expected > 1.05);
%! assert(getfield(nnm.solve(two, 'energy', 3), 'omega'), expected);
%! assert(getfield(nnm.solve(nnm.model(speye(2), sparse(two.stiffness), {stop}), 'energy', 3), 'omega'), expected);
%! assert(getfield(nnm.solve(nnm.model(eye(2), int32(two.stiffness), stop), 'energy', 3), 'omega'), expected);

%!test # a long sparse chain has its closed form
%! n = 20000;
%! chain = nnm.model(speye(n), spdiags(repmat([-1 2 -1], n, 1), -1:1, n, n));
%! assert(getfield(nnm.modes(chain, 'count', 3), 'omega'), 2 * sin((1:3)' * pi / 2 / (n + 1)), -1e-7);

%!test # numbers keep their digits, however small
%! spring = struct('law', 'polynomial', 'dof', 1, 'coefficients', pi * 1e-20);
%! assert(getfield(nnm.modes(nnm.model(1e-20, exp(1) * 1e-20, spring)), 'omega'), sqrt(pi + exp(1)), -1e-14);

%!test # springs of several kinds share an array, and one term is still a row
%! springs(1).law = 'polynomial'; springs(1).between = [1 2]; springs(1).coefficients = 1;
%! springs(2).law = 'multinomial'; springs(2).strains = struct('dof', 1); springs(2).terms = [1 2 1];
%! springs(3).law = 'table'; springs(3).row = sparse([0 1]); springs(3).points = [0 0; 1 2];
%! assert(getfield(nnm.modes(nnm.model([1 1], [1 1], springs)), 'omega') .^ 2, [3; 5], 1e-12);

%!test # a load gives the rest state
%! assert(getfield(nnm.static(nnm.model([1 1], two.stiffness, [], 'load', [0; 3])), 'displacement'), [1; 2], 1e-12);

%!test # a shaken base has its closed form, with each kind of damping
%! at = [0.9; 2; 2.5];
%! for damping = {0.2, struct('modal', 0.05), struct('rayleigh', [0.1 0.025])}
%!   shaken = nnm.model(1, 4, setfield(stop, 'gap', 100), 'damping', damping{1}, ...
%!                      'excitation', struct('base', struct('acceleration', 3)));
%!   curve = nnm.response(shaken, 'omega', [0.5 3], 'at', at, 'stability', true, 'verify', false);
%!   assert(curve.amplitude, 3 ./ abs(4 - at .^ 2 + 0.2i * at), -1e-7);
%!   assert(curve.stable, [1; 1; 1]);
%!   assert(!isfield(curve, 'defect'));
%! end

%!test # a beam, with DOFs by place
%! beam = struct('length', 1, 'elements', 20, 'young', 1, 'density', 1, 'area', 1, 'inertia', 1);
%! beam.supports = {'pinned', 'pinned'};
%! middle = struct('law', 'unilateral', 'dof', struct('x', 0.5), 'gap', 1, 'stiffness', 1);
%! point = nnm.solve(struct('beam', beam, 'springs', middle), 'amplitude', 0.5, ...
%!                   'record', {'x=0.25', 'x=0.5'});
%! assert(point.omega, pi ^ 2, -1e-6);
%! assert(max(getfield(nnm.period(point), 'displacement')), 0.5 * sin([1 2] * pi / 4), 1e-6);

%!test # a history keeps its energy, and its force follows the law
%! curve = nnm.backbone(two, 'energy', [2 3], 'points', 2);
%! period = nnm.period(curve, 2, 20);
%! u = period.displacement;
%! depth = max(u(:, 1) - 1, 0);
%! energy = sum(period.velocity .^ 2 + u * two.stiffness .* u, 2) / 2 + 5 * depth .^ 2;
%! assert(energy, repmat(3, 21, 1), -1e-3);
%! assert(period.force, 10 * depth, 0.05);
%! assert([period.dofs, period.time(end) * curve.frequency(2)], [1 2 1], 1e-12);

%!test # paths start at the current folder, and may hold what a shell would expand
%! [before, folder] = deal(pwd(), [tempname() ' it''s $HOME']);
%! mkdir(folder);
%! unwind_protect
%!   cd(folder);
%!   put('k.txt', "2 -1\n-1 2\n");
%!   put('m.yaml', "mass: [1, 1]\nstiffness: k.txt\n");
%!   assert(getfield(nnm.modes(nnm.model([1 1], 'k.txt')), 'omega') .^ 2, [1; 3], 1e-12);
%!   assert(getfield(nnm.modes(fullfile(folder, 'm.yaml')), 'omega') .^ 2, [1; 3], 1e-12);
%! unwind_protect_cleanup
%!   cd(before);
%!   confirm_recursive_rmdir(false, 'local');
%!   rmdir(folder, 's');
%! end_unwind_protect

%!test # notes come back, and scratch files go
%! [before, folder] = deal(tempdir(), tempname());
%! mkdir(folder);
%! setenv('TMPDIR', folder);
%! notes = getfield(nnm.modes(two, 'count', 3), 'notes');
%! fail('nnm.modes(two, "count", -1)', 'count');
%! setenv('TMPDIR', before);
%! assert(notes, {'the model has only 2 of the 3 modes asked for'});
%! assert(rmdir(folder));

%!test # what was solved comes back with a warning
%! warning('off', 'backtrace', 'local');
%! evalc("curve = nnm.backbone(two, 'energy', [0.5 20], 'tolerance', 1e-12, 'max_harmonics', 8);");
%! assert(nthargout(2, @lastwarn), 'nnm:notConverged');
%! assert(!curve.complete && curve.error(end) > 1e-12);
%! assert(curve.omega(1), 1, 1e-12);

%!test # a missing command is named
%! before = getenv('NNM_COMMAND');
%! setenv('NNM_COMMAND', '/absent/nnm');
%! unwind_protect
%!   fail('nnm.modes(two)', 'NNM_COMMAND');
%! unwind_protect_cleanup
%!   setenv('NNM_COMMAND', before);
%! end_unwind_protect

%!error id=nnm:notConverged nnm.solve(two, 'omega', 5)
%!error id=nnm:badInput nnm.modes('absent.yaml')
%!error <^nnm: unknown key 'gab'.*did you mean 'gap'> nnm.modes(nnm.model(1, 1, setfield(stop, 'gab', 1)))
%!error <no mode 3> nnm.solve(two, 'mode', 3, 'energy', 1)
%!error <--energy> nnm.solve(two, 'enrgy', 1)
%!error <symmetric> nnm.modes(nnm.model([1 1], [2 -1; 0 2]))
%!error <square> nnm.modes(nnm.model(ones(2, 3), eye(2)))
%!error <real matrix> nnm.modes(nnm.model([1 1i], eye(2)))
%!error <with a value> nnm.backbone(two, 'stability')
%!error <'force' takes real numbers> nnm.modes(nnm.model(1, 1, struct('force', @sin)))
%!error <name of a file> nnm.modes(eye(2))
%!error <no periodic motions> nnm.period(nnm.modes(two))
%!error <from 1 to 1> nnm.period(nnm.solve(two, 'energy', 3), 2)
