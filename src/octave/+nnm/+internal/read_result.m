function result = read_result(path)
%READ_RESULT A result in JSON as a struct with a field for each column, and a row for each point.
    document = jsondecode(fileread(path));
    points = document.points;
    if ~iscell(points) % it is a cell array only if the points differ in their keys
        points = num2cell(points);
    end
    columns = document.columns(:);
    keys = cellfun(@fieldnames, points(:), 'UniformOutput', false);
    lists = setdiff(vertcat(cell(0, 1), keys{:}), columns);
    for name = columns'
        result.(name{1}) = as_column(gather_key(points, name{1}));
    end
    for name = lists(:)'
        result.(name{1}) = gather_key(points, name{1});
    end
    result.notes = vertcat(cell(0, 1), document.notes);
    result.facts = document.facts;
    result.unsolved = document.unsolved;
    result.trend_points = document.trend;
end

function cells = gather_key(points, name)
    cells = cell(numel(points), 1);
    for i = 1:numel(points)
        if isfield(points{i}, name)
            cells{i} = points{i}.(name);
        end
    end
end

function column = as_column(cells)
    if any(cellfun('isclass', cells, 'char'))
        column = cells;
    else
        cells(cellfun('isempty', cells)) = {NaN};
        column = vertcat(zeros(0, 1), cells{:});
    end
end
