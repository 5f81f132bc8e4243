  ! exp(x) - 1
  elemental real(dp) function expm1(x)
    real(dp), intent(in) :: x
    if (abs(x) < 1) then
      expm1 = 2 * sinh(x / 2) * exp(x / 2)
    else
      expm1 = exp(x) - 1
    end if
  end function expm1

  ! log(1 + x)
  elemental real(dp) function log1p(x)
    real(dp), intent(in) :: x
    if (abs(x) < 0.5_dp) then
      log1p = 2 * atanh(x / (2 + x))
    else
      log1p = log(1 + x)
    end if
  end function log1p

  ! exp(-x) I_n(x) for x >= 0: the power series, or past 20 the asymptotic one
  elemental real(dp) function scaled_bessel_i(n, x)
    integer, intent(in) :: n
    real(dp), intent(in) :: x
    real(dp) :: series
    integer :: k
    series = 1
    if (x < 20) then
      do k = 45, 1, -1
        series = 1 + series * x * x / (4 * k * (k + n))
      end do
      scaled_bessel_i = exp(-x) * series * merge(x / 2, 1.0_dp, n == 1)
    else
      do k = 30, 1, -1
        series = 1 + series * ((2 * k - 1)**2 - 4 * n) / (8 * k) / x
      end do
      scaled_bessel_i = series / sqrt(2 * pi) / sqrt(x)
    end if
  end function scaled_bessel_i

  ! exp(x) K_n(x): the trapezoid rule on the integral of exp(x - x cosh t) cosh(n t)
  elemental real(dp) function scaled_bessel_k(n, x)
    integer, intent(in) :: n
    real(dp), intent(in) :: x
    real(dp) :: step, total
    integer :: k
    if (.not. (x > 0 .and. x <= huge(x))) then
      scaled_bessel_k = 1 / sqrt(x)
      return
    end if
    step = 0.125_dp
    do while (step * step * x > 0.25_dp)
      step = step / 2
    end do
    total = 0
    do k = int(2 * asinh(5 / sqrt(x)) / step), 1, -1
      total = total + exp(-2 * x * sinh(k * step / 2)**2) * cosh(n * k * step)
    end do
    scaled_bessel_k = step * (total + 0.5_dp)
  end function scaled_bessel_k

  elemental real(dp) function i0e(x)
    real(dp), intent(in) :: x
    i0e = scaled_bessel_i(0, abs(x))
  end function i0e

  elemental real(dp) function i1e(x)
    real(dp), intent(in) :: x
    i1e = sign(scaled_bessel_i(1, abs(x)), x)
  end function i1e

  elemental real(dp) function k0e(x)
    real(dp), intent(in) :: x
    k0e = scaled_bessel_k(0, x)
  end function k0e

  elemental real(dp) function k1e(x)
    real(dp), intent(in) :: x
    k1e = scaled_bessel_k(1, x)
  end function k1e

  ! Horner's rule, with the constant term first
  pure real(dp) function polynomial(x, coefficients)
    real(dp), intent(in) :: x, coefficients(:)
    integer :: k
    polynomial = 0
    do k = size(coefficients), 1, -1
      polynomial = polynomial * x + coefficients(k)
    end do
  end function polynomial

  ! factor * exp(exponent), without the exponential underflowing before the product does
  elemental real(dp) function times_exp(factor, exponent)
    real(dp), intent(in) :: factor, exponent
    times_exp = (factor * exp(exponent / 2)) * exp(exponent / 2)
  end function times_exp

  ! The next point of a bisection, whose ends may be infinite
  elemental real(dp) function midpoint(low, high)
    real(dp), intent(in) :: low, high
    if (high > huge(high)) then
      midpoint = merge(0.0_dp, low + abs(low) + 1, low < -huge(low))
    else
      midpoint = merge(high - abs(high) - 1, low / 2 + high / 2, low < -huge(low))
    end if
  end function midpoint

  ! Twice the step would be off by about `halves`, which also samples the rounding noise of the terms.
  pure real(dp) function contour_error(terms)
    complex(dp), intent(in) :: terms(:)
    real(dp) :: halves
    halves = sum(aimag(terms(1::2))) - sum(aimag(terms(2::2)))
    contour_error = 30 * abs(halves) + abs(terms(size(terms))) + 1e-15_dp * sum(abs(terms))
  end function contour_error

  ! 1 - exp(-z)
  elemental complex(dp) function rise(z)
    complex(dp), intent(in) :: z
    if (abs(z) < 1) then
      rise = 2 * sinh(z / 2) * exp(-z / 2)
    else
      rise = 1 - exp(-z)
    end if
  end function rise

  ! The asymptotic series of exp(z) K_n(z) sqrt(2 z / pi)
  elemental complex(dp) function far_bessel(n, z)
    real(dp), intent(in) :: n
    complex(dp), intent(in) :: z
    integer :: k
    far_bessel = 1
    do k = 30, 1, -1
      far_bessel = 1 + far_bessel * (4 * n - (2 * k - 1)**2) / (8 * k) / z
    end do
  end function far_bessel

  ! exp(-z) I_n(z) for n = 0, 1 and Re z >= 0: the midpoint rule on Poisson's integral
  elemental complex(dp) function ive(n, z)
    real(dp), intent(in) :: n
    complex(dp), intent(in) :: z
    complex(dp) :: turn
    real(dp) :: angles(32)
    integer :: k
    if (abs(z) > 20) then
      turn = cmplx(0, sign(1.0_dp, aimag(z)) * (1 - 2 * n), dp)
      ive = (far_bessel(n, -z) + turn * exp(-2 * z) * far_bessel(n, z)) / sqrt(2 * pi * z)
    else
      angles = [(pi * (k - 0.5_dp) / 32, k = 1, 32)]
      ive = z**nint(n) * sum(exp(z * (cos(angles) - 1)) * sin(angles)**nint(2 * n)) / 32
    end if
  end function ive

  ! exp(z) K_n(z) for n = 0, 1 and Re z >= 0: the trapezoid rule in the logarithm of Laplace's integral
  elemental complex(dp) function kve(n, z)
    real(dp), intent(in) :: n
    complex(dp), intent(in) :: z
    real(dp) :: u
    integer :: k
    if (.not. (abs(z) > 0 .and. abs(z) <= 20)) then
      kve = far_bessel(n, z) * sqrt(pi / (2 * z))
      return
    end if
    kve = 0
    do k = int(5 * log(abs(z))) - 380, 19
      u = exp(k / 5.0_dp)
      kve = kve + exp(-u) * sqrt(u / (u + 2 * z)) * (u * (u + 2 * z) / z)**nint(n) / 5
    end do
  end function kve

  ! A tensor-product B-spline, which stays level beyond its knots. For each axis the table holds the degree,
  ! the number of coefficients and the knots; then come the coefficients, the last axis varying fastest.
  pure real(dp) function spline(x, y, z, table)
    real(dp), intent(in) :: x, y, z, table(0:*)
    real(dp) :: point(3), basis(0:9, 3), at, carried, share, left, right
    integer :: degree(3), extent(3), first(3), start, axis, span, row, i, j
    point = [x, y, z]
    start = 0
    do axis = 1, 3
      degree(axis) = nint(table(start))
      extent(axis) = nint(table(start + 1))
      start = start + 2
      at = min(max(point(axis), table(start)), table(start + extent(axis)))
      span = degree(axis)
      do while (span < extent(axis) - 1 .and. at >= table(start + span + 1))
        span = span + 1
      end do
      basis(0, axis) = 1
      do j = 1, degree(axis)
        carried = 0
        do i = 0, j - 1
          right = table(start + span + i + 1)
          left = table(start + span + i + 1 - j)
          share = basis(i, axis) / (right - left)
          basis(i, axis) = carried + (right - at) * share
          carried = (at - left) * share
        end do
        basis(j, axis) = carried
      end do
      first(axis) = span - degree(axis)
      start = start + extent(axis) + degree(axis) + 1
    end do
    spline = 0
    do i = 0, degree(1)
      do j = 0, degree(2)
        row = start + ((first(1) + i) * extent(2) + first(2) + j) * extent(3) + first(3)
        spline = spline + basis(i, 1) * basis(j, 2) * sum(basis(0:degree(3), 3) * table(row:row + degree(3)))
      end do
    end do
  end function spline
