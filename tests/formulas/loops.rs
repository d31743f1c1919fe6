use genfun::ErrorKind;

use crate::{refused, same, starts};

#[test]
fn a_sum_runs_as_far_as_its_terms_matter() {
    same("Sum_{k>=0} x^((k-300)^2)", "theta_3(x)", 50);
    same("Sum_{k>=0} x^(k^2-200*k+10000)", "Sum_{k=-oo..oo} x^(k^2)", 50);
    same("Sum_{k>=1} x^(2^k-k)", "x+x^2+x^5+x^12+x^27", 50);
    same("Sum_{k=0..10^17} x^k/k!", "exp(x)", 60);
    same("Sum_{k>=0} (exp(x)-1)^k", "1/(2-exp(x))", 40);
    same("Sum_{n>=0} Sum_{k=0..n} x^(2*n-k)", "1/((1-x)*(1-x^2))", 40);
    same("Sum_{n>=1} x^n*Sum_{d|n} d", "Sum_{k>=1} x^k/(1-x^k)^2", 80);
    same("Sum_{k>=1} arctanh(x^k)", "log(Product_{k>=1} (1+x^k)/(1-x^k))/2", 30);
    same("Sum_{k>=1} moebius(k)*x^k/(1-x^k)", "x", 80);
}

#[test]
fn differences_in_an_exponent_are_bounded() {
    for exponent in ["4^k-2^k", "3^k-2^k-k", "2^(k+1)-2^k", "2^k-k^2+1", "k!-k", "prime(k)-k", "3^k-50*2^k+9000"] {
        let last = if exponent.contains("prime") { 60 } else { 15 };
        same(&format!("Sum_{{k>=1}} x^({exponent})"), &format!("Sum_{{k=1..{last}}} x^({exponent})"), 70);
    }
    refused("Sum_{k>=0} x^(2^k-3^k+1000)", ErrorKind::NoAnswer, "does not converge");
    refused("Sum_{k>=0} x^(4^k-2^(2*k))", ErrorKind::NoAnswer, "does not converge");
}

#[test]
fn lattice_sums_need_a_definite_form() {
    let lattice = |form| format!("Sum_{{i=-oo..oo}} Sum_{{j=-oo..oo}} x^({form})");
    same(&lattice("i^2+i*j+j^2"), "1+6*Sum_{k>=0} (x^(3*k+1)/(1-x^(3*k+1))-x^(3*k+2)/(1-x^(3*k+2)))", 30);
    same(&lattice("2*i^2+2*i*j+j^2"), "theta_3(x)^2", 30);
    refused(&lattice("i^2+2*i*j+j^2"), ErrorKind::NoAnswer, "does not converge");
}

#[test]
fn a_factor_may_be_a_finite_sum() {
    same("Product_{k>=1} Sum_{j=0..k} x^(j*k)", "Product_{k>=1} (1-x^(k*(k+1)))/(1-x^k)", 50);
    same("Product_{k>=1} Sum_{j=0..2} x^(j*k)/j!", "Product_{k>=1} (1+x^k+x^(2*k)/2)", 50);
}

#[test]
fn a_sum_of_numbers_ends_where_a_factor_vanishes() {
    same("a(n) = Sum_{k>=0} binomial(n,2*k)*Catalan(k)", "A = 1+x*A+x^2*A^2", 20);
    starts("a(n) = Sum_{k>=0} binomial(n,k)*(n-k)!", "1, 2, 5, 16, 65");
    starts("a(n) = Sum_{k>=1} floor(n/2^k)", "0, 0, 1, 1, 3, 3, 4, 4, 7");
}

#[test]
fn a_zeroth_power_needs_no_base() {
    same("A(x) = Sum_{n>=0} x^n*A(x^n)^n", "A(x) = 1 + Sum_{n>=1} x^n*A(x^n)^n", 20);
}

#[test]
fn a_series_in_powers_of_x_to_the_index_is_expanded_once() {
    for (first, summand) in [(1, "k*y/(1-y)^2"), (2, "log(1+7*y^2)/k"), (3, "y^2"), (1, "(-1)^k*y*sqrt(1+4*y^3)")] {
        let sum = |power| format!("Sum_{{k>={first}}} {}", summand.replace('y', power));
        // The second spelling hides the form.
        same(&sum("(x^k)"), &sum("(x*x^(k-1))"), 140);
    }
    same("A(x) = x + Sum_{k>=2} A(x^k)", "A(x) = x + Sum_{k>=2} A(x*x^(k-1))", 150);
}

#[test]
fn products_agree_with_classical_identities() {
    same("Product_{k>=1} (1+x^k)", "Product_{k>=1} 1/(1-x^(2*k-1))", 90);
    same("Product_{k>=1} 1/(1-x^k)", "Sum_{n>=0} x^(n^2)/Product_{k=1..n} (1-x^k)^2", 90);
    same("Product_{k>=1} (1-x^k)^3", "Sum_{n>=0} (-1)^n*(2*n+1)*x^(n*(n+1)/2)", 90);
    same("Product_{k>=1} (1+3*x^k)", "Sum_{n>=0} 3^n*x^(n*(n+1)/2)/Product_{k=1..n} (1-x^k)", 70);
    same("Product_{k>=1} (1-x^k)^(-moebius(k)/k)", "exp(x)", 50);
    same("Product_{k>=0} (1+x^(2^k))", "1/(1-x)", 70);
    same("Product_{k>=0} (1+x^k)", "2*Product_{k>=1} (1+x^k)", 70);
    same("x^3*Product_{k=-2..50} (1+x^k)", "2*(1+x)*(1+x^2)*Product_{k=1..50} (1+x^k)", 60);
    same("Product_{k>=1} Sum_{r>=0} x^(r*k)", "1/Product_{k>=1} (1-x^k)", 60);
}

#[test]
fn eta_has_dedekinds_factor_where_the_exponents_come_out_whole() {
    starts("eta(q)^24", "0, 1, -24, 252, -1472");
    starts("1/eta(q)", "1, 1, 2, 3, 5, 7");
    same("theta_2(x)^4+theta_4(x)^4", "theta_3(x)^4", 40);
}

#[test]
fn continued_fractions_go_as_deep_as_they_matter() {
    same("1/(1-x/(1-x/(1-x/(1-...))))", "(1-sqrt(1-4*x))/(2*x)", 30);
    same(
        "1/(1+x/(1+x^2/(1+x^3/(1+...))))",
        "Product_{k>=1} (1-x^(5*k-1))*(1-x^(5*k-4))/((1-x^(5*k-2))*(1-x^(5*k-3)))",
        50,
    );
}

#[test]
fn divergence_is_refused() {
    refused("Sum_{k>=0} x/2^k", ErrorKind::NoAnswer, "does not converge");
    refused("Sum_{k>=0} x^(100-k)", ErrorKind::NoAnswer, "does not converge");
    refused("Sum_{k>=1} x^(30+(-1)^k)", ErrorKind::NoAnswer, "does not converge");
    refused("Product_{k>=1} (2+x^k)", ErrorKind::NoAnswer, "does not converge");
    refused("x*Sum_{k>=0} 1/2^k", ErrorKind::NoAnswer, "infinite sum");
}

#[test]
fn a_range_may_keep_to_odd_or_even_indices() {
    same("Product_{k>=1, k odd} 1/(1-x^k)", "Product_{k>=1} (1+x^k)", 60);
    same("Sum_{k=-3..7, k even} k*x^(k+3)", "-2x + 2x^5 + 4x^7 + 6x^9", 12);
    same("a(n) = Sum_{k=0..n, k odd} k", "a(n) = ceiling(n/2)^2", 20);
    starts("a(n) = Sum_{d|n+1, d odd} d", "1, 1, 4, 1, 6, 4");
    starts("a(n) = Product_{d|n+1, d even} d", "1, 2, 1, 8, 1, 12");
}
