function y = scaled_bessel_i(n, x)
    % exp(-x) I_n(x) for x >= 0: the power series, or past 20 the asymptotic one.
    % besseli(n, x, 1) loses digits, and gives up for large x.
    near = 1;
    for k = 45:-1:1
        near = 1 + near .* x .* x / (4 * k * (k + n));
    end
    far = 1;
    for k = 30:-1:1
        far = 1 + far * ((2 * k - 1)^2 - 4 * n) / (8 * k) ./ x;
    end
    y = where(x < 20, exp(-x) .* near .* (x / 2).^n, far / sqrt(2 * pi) ./ sqrt(x));
end

function y = scaled_bessel_k(n, x)
    % exp(x) K_n(x): the trapezoid rule on the integral of exp(x - x cosh t) cosh(n t)
    y = 1 ./ sqrt(abs(x));
    for k = find(x(:) > 0 & x(:) < Inf)'
        step = min(0.125, 2^floor(-1 - log2(x(k)) / 2));
        t = step * (floor(2 * asinh(5 / sqrt(x(k))) / step):-1:1);
        y(k) = step * (sum(exp(-2 * x(k) * sinh(t / 2).^2) .* cosh(n * t)) + 0.5);
    end
end

function y = i0e(x)
    y = scaled_bessel_i(0, abs(x));
end

function y = i1e(x)
    y = sign(x) .* scaled_bessel_i(1, abs(x));
end

function y = k0e(x)
    y = scaled_bessel_k(0, x);
end

function y = k1e(x)
    y = scaled_bessel_k(1, x);
end

function total = polynomial(x, coefficients)
    % Horner's rule, with the constant term first
    total = 0;
    for coefficient = coefficients(end:-1:1)
        total = total .* x + coefficient;
    end
end

function y = times_exp(factor, exponent)
    % factor * exp(exponent), without the exponential underflowing before the product does
    half = exp(exponent / 2);
    y = factor .* half .* half;
end

function x = midpoint(low, high)
    % The next point of a bisection, whose ends may be infinite
    x = where(isinf(high), low + abs(low) + 1, low / 2 + high / 2);
    x = where(isinf(low), where(isinf(high), 0, high - abs(high) - 1), x);
end

function y = where(condition, chosen, other)
    blank = zeros(size(condition + chosen + other));
    condition = (condition + blank) ~= 0;
    chosen = chosen + blank;
    y = other + blank;
    y(condition) = chosen(condition);
end

function require(holds, message)
    if ~all(holds(:))
        error('thiele:domain', '%s', message);
    end
end

function [total, doubt] = contour_sum(terms, step)
    % The integral of the real parts, and an estimate of its error. Twice the step would be off by
    % about `halves`, which also samples the rounding noise of the terms.
    [total, halves, sizes] = deal(0);
    for k = 1:numel(terms)
        total = total + real(terms{k});
        halves = imag(terms{k}) - halves;
        sizes = sizes + abs(terms{k});
    end
    total = step * total;
    doubt = step * (30 * abs(halves) + abs(terms{end}) + 1e-15 * sizes);
end

function y = rise(z)
    % 1 - exp(-z)
    y = where(abs(z) < 1, 2 * sinh(z / 2) .* exp(-z / 2), 1 - exp(-z));
end

function y = ive(n, z)
    % exp(-z) I_n(z) for Re z >= 0. besseli takes out the real part only, and gives up for large z.
    far = (1 + (1 - 4 * n^2) ./ (8 * z)) ./ sqrt(2 * pi * z);
    y = where(real(z) > 1e7, far, besseli(n, z, 1) .* exp(-1i * imag(z)));
end

function y = kve(n, z)
    % exp(z) K_n(z)
    y = where(abs(z) > 1e7, (1 - (1 - 4 * n^2) ./ (8 * z)) .* sqrt(pi ./ (2 * z)), besselk(n, z, 1));
end

function total = spline_at(x, y, z, table)
    % A tensor-product B-spline, which stays level beyond its knots. For each axis the table holds the degree,
    % the number of coefficients and the knots; then come the coefficients, the last axis varying fastest.
    blank = zeros(size(x + y + z));
    point = {x, y, z};
    table = table(:);
    [basis, first, count] = deal(cell(1, 3));
    start = 0;
    for n = 1:3
        degree = table(start + 1);
        count{n} = table(start + 2);
        knots = table(start + 2 + (1:count{n} + degree + 1));
        at = min(max(reshape(real(point{n}) + blank, [], 1), knots(1)), knots(end));
        span = 1 + degree + sum(bsxfun(@ge, at, reshape(knots(degree + 2:count{n}), 1, [])), 2);
        basis{n} = ones(numel(at), degree + 1);
        for j = 1:degree
            carried = 0;
            for i = 1:j
                right = knots(span + i);
                left = knots(span + i - j);
                share = basis{n}(:, i) ./ (right - left);
                basis{n}(:, i) = carried + (right - at) .* share;
                carried = (at - left) .* share;
            end
            basis{n}(:, j + 1) = carried;
        end
        first{n} = span - degree - 2;
        start = start + count{n} + degree + 3;
    end
    total = blank(:);
    for i = 1:size(basis{1}, 2)
        for j = 1:size(basis{2}, 2)
            row = start + ((first{1} + i) * count{2} + first{2} + j) * count{3} + first{3} + 1;
            for k = 1:size(basis{3}, 2)
                total = total + basis{1}(:, i) .* basis{2}(:, j) .* basis{3}(:, k) .* table(row + k);
            end
        end
    end
    total = reshape(total, size(blank));
end
