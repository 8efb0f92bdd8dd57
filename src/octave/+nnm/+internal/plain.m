function value = plain(value)
%PLAIN Turns MATLAB's strings into the characters that Octave has too.
    if isa(value, 'string')
        value = convertStringsToChars(value);
    end
end
