// exp(x^2) erfc(x)
static double erfcx(double x)
{
    if (x < 26.0) {
        const double square = x * x;
        return exp(square) * erfc(x) * (1.0 + fma(x, x, -square));
    }
    double series = 1.0;
    for (int k = 9; k > 0; k--)
        series = 1.0 - series * (k - 0.5) / x / x;
    return series / x / sqrt(pi);
}

// exp(-x) I_n(x) for x >= 0: the power series, or past 20 the asymptotic one
static double scaled_bessel_i(int n, double x)
{
    double series = 1.0;
    if (x < 20.0) {
        for (int k = 45; k > 0; k--)
            series = 1.0 + series * x * x / (4.0 * k * (k + n));
        return exp(-x) * series * (n ? x / 2.0 : 1.0);
    }
    for (int k = 30; k > 0; k--)
        series = 1.0 + series * ((2 * k - 1) * (2 * k - 1) - 4 * n) / (8.0 * k) / x;
    return series / sqrt(2.0 * pi) / sqrt(x);
}

// exp(x) K_n(x): the trapezoid rule on the integral of exp(x - x cosh t) cosh(n t)
static double scaled_bessel_k(int n, double x)
{
    if (!(x > 0.0 && x < INFINITY))
        return x == 0.0 ? INFINITY : x > 0.0 ? 0.0 : NAN;
    double step = 0.125, total = 0.0;
    while (step * step * x > 0.25)
        step /= 2.0;
    for (int k = (int)(2.0 * asinh(5.0 / sqrt(x)) / step); k > 0; k--)
        total += exp(-2.0 * x * pow(sinh(k * step / 2.0), 2.0)) * cosh(n * k * step);
    return step * (total + 0.5);
}

static double i0e(double x)
{
    return scaled_bessel_i(0, fabs(x));
}

static double i1e(double x)
{
    return copysign(scaled_bessel_i(1, fabs(x)), x);
}

static double k0e(double x)
{
    return scaled_bessel_k(0, x);
}

static double k1e(double x)
{
    return scaled_bessel_k(1, x);
}

// Horner's rule, with the constant term first
static double polynomial(double x, const double *coefficients, int count)
{
    double total = 0.0;
    while (count-- > 0)
        total = total * x + coefficients[count];
    return total;
}

// factor * exp(exponent), without the exponential underflowing before the product does
static double times_exp(double factor, double exponent)
{
    const double half = exp(exponent / 2.0);
    return factor * half * half;
}

// The next point of a bisection, whose ends may be infinite
static double midpoint(double low, double high)
{
    if (isinf(high))
        return isinf(low) ? 0.0 : low + fabs(low) + 1.0;
    return isinf(low) ? high - fabs(high) - 1.0 : low / 2.0 + high / 2.0;
}

// The sum of the real parts
static double contour_sum(const double complex *terms, int count)
{
    double total = 0.0;
    for (int k = 0; k < count; k++) total += creal(terms[k]);
    return total;
}

// Twice the step would be off by about `halves`, which also samples the rounding noise of the terms.
static double contour_error(const double complex *terms, int count)
{
    double halves = 0.0, sizes = 0.0;
    for (int k = 0; k < count; k++) {
        halves = cimag(terms[k]) - halves;
        sizes += cabs(terms[k]);
    }
    return 30.0 * fabs(halves) + cabs(terms[count - 1]) + 1e-15 * sizes;
}

// 1 - exp(-z)
static double complex rise(double complex z)
{
    return cabs(z) < 1.0 ? 2.0 * csinh(z / 2.0) * cexp(-z / 2.0) : 1.0 - cexp(-z);
}

// The asymptotic series of exp(z) K_n(z) sqrt(2 z / pi)
static double complex far_bessel(double n, double complex z)
{
    double complex series = 1.0;
    for (int k = 30; k > 0; k--)
        series = 1.0 + series * (4 * n - (2 * k - 1) * (2 * k - 1)) / (8.0 * k) / z;
    return series;
}

// exp(-z) I_n(z) for n = 0, 1 and Re z >= 0: the midpoint rule on Poisson's integral
static double complex ive(double n, double complex z)
{
    if (cabs(z) > 20.0) {
        const double complex turn = copysign(1.0, cimag(z)) * (1.0 - 2.0 * n) * I;
        return (far_bessel(n, -z) + turn * cexp(-2.0 * z) * far_bessel(n, z)) / csqrt(2.0 * pi * z);
    }
    double complex total = 0.0;
    for (int k = 0; k < 32; k++) {
        const double angle = pi * (k + 0.5) / 32.0;
        total += cexp(z * (cos(angle) - 1.0)) * pow(sin(angle), 2.0 * n);
    }
    return (n > 0.0 ? z : 1.0) * total / 32.0;
}

// exp(z) K_n(z) for n = 0, 1 and Re z >= 0: the trapezoid rule in the logarithm of Laplace's integral
static double complex kve(double n, double complex z)
{
    if (!(cabs(z) > 0.0 && cabs(z) <= 20.0))
        return far_bessel(n, z) * csqrt(pi / (2.0 * z));
    double complex total = 0.0;
    for (int k = (int)(5.0 * log(cabs(z))) - 380; k < 20; k++) {
        const double u = exp(k / 5.0);
        const double complex root = csqrt(u + 2.0 * z);
        total += exp(-u) * sqrt(u) * (n > 0.0 ? u * root / z : 1.0 / root);
    }
    return total / 5.0;
}

// A tensor-product B-spline, which stays level beyond its knots. For each axis the table holds the degree,
// the number of coefficients and the knots; then come the coefficients, the last axis varying fastest.
static double spline(double x, double y, double z, const double *table)
{
    const double point[3] = {x, y, z};
    double basis[3][10];
    int degree[3], count[3], first[3];
    for (int axis = 0; axis < 3; axis++) {
        const int k = degree[axis] = (int)table[0], n = count[axis] = (int)table[1];
        const double *knots = table + 2, at = fmin(fmax(point[axis], knots[0]), knots[n]);
        double *weights = basis[axis];
        int span = k;
        while (span < n - 1 && at >= knots[span + 1]) span++;
        weights[0] = 1.0;
        for (int j = 1; j <= k; j++) {
            double carried = 0.0;
            for (int i = 0; i < j; i++) {
                const double right = knots[span + i + 1], left = knots[span + i + 1 - j];
                const double share = weights[i] / (right - left);
                weights[i] = carried + (right - at) * share;
                carried = (at - left) * share;
            }
            weights[j] = carried;
        }
        first[axis] = span - k;
        table += n + k + 3;
    }
    double total = 0.0;
    for (int i = 0; i <= degree[0]; i++)
        for (int j = 0; j <= degree[1]; j++) {
            const double *row = table + ((first[0] + i) * count[1] + first[1] + j) * count[2] + first[2];
            for (int l = 0; l <= degree[2]; l++)
                total += basis[0][i] * basis[1][j] * basis[2][l] * row[l];
        }
    return total;
}
