function plant(host, port, steps)
% The plant of paper.yaml as a client of the binary format, for MATLAB, or for Octave with instrument-control.
%
%     dualctl run config/paper-binary.yaml --log runs/octave
% and then, in a second terminal:
%     octave --path simulators --eval "plant('127.0.0.1', 7600, 5000)"

if exist('OCTAVE_VERSION', 'builtin')
    pkg('load', 'instrument-control');
end
A = [1.2 1; 0 1];
B = [0; 1];
x = [0; 0];

% The doubles travel as they lie in memory, so byteOrder must be this machine's.
link = tcpclient(host, port, 'Timeout', 60);
for t = 1:steps
    write(link, typecast(x', 'uint8'));
    u = typecast(read(link, 8 * size(B, 2), 'uint8'), 'double')';
    x = A * x + B * u + 0.3 * randn(2, 1);
end
fprintf('%d steps\n', steps);
end
