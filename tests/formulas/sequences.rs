use genfun::ErrorKind;

use crate::{refused, same, starts};

#[test]
fn recurrences_match_their_generating_functions() {
    same("u(k+2) = u(k+1) + 2*u(k) + 1, u(0) = 1, u(1) = 0", "(1-2*x+2*x^2)/((1-x)*(1-x-2*x^2))", 50);
    same("(n+1)*a(n) - (4*n-2)*a(n-1) = 0, a(0) = 1", "(1-sqrt(1-4*x))/(2*x)", 50);
    same("a(n+1) = Sum_{k=0..n} a(k)*a(n-k), a(0) = 1", "(1-sqrt(1-4*x))/(2*x)", 30);
    same("a(n) = binomial(2*n,n)", "1/sqrt(1-4*x)", 50);
    same("a(n) = b(n-1) + a(n-1), b(n) = a(n-1), a(0) = 1, b(0) = 0", "1/(1-x-x^2)", 30);
    same("a(2*n) = a(n), a(2*n+1) = -a(n), a(0) = 1", "Product_{k>=0} (1-x^(2^k))", 70);
    same("a(n) = a(floor(n/2)) + a(n-2), a(0) = 1, a(1) = 1", "Product_{k>=0} 1/(1-x^(2^k))", 50);
}

#[test]
fn terms_may_stand_anywhere() {
    starts("a(n) = a(n-1)^2 + 1, a(0) = 0", "0, 1, 2, 5, 26, 677");
    starts("a(n)*a(n-4) = a(n-1)*a(n-3) + a(n-2)^2, a(0)=a(1)=a(2)=a(3)=1", "1, 1, 1, 1, 2, 3, 7, 23, 59");
    starts("a(n) = n - a(a(n-1)), a(0) = 0", "0, 1, 1, 2, 3, 3, 4, 4, 5");
    starts("a(n) = Sum_{k=0..n} binomial(n+1,k)*a(k) + a(n), a(0) = 1", "1, -1/2, 1/6, 0, -1/30");
    starts("a(n) = a(n-1) + (n-1)*a(n-2), a(0) = 1", "1, 1, 2, 4, 10, 26");
    starts("a(n) = floor(n*sqrt(2))", "0, 1, 2, 4, 5, 7, 8");
    starts("Sum_{k=0..n} binomial(n+1,k)*a(k) = 0, a(0) = 1", "1, -1/2, 1/6, 0, -1/30");
    starts("Sum_{d|n} a(d) = n", "1, 1, 2, 2, 4, 2, 6");
    starts("a(n) = 1/n", "1, 1/2, 1/3");
}

#[test]
fn what_is_missing_is_named() {
    refused("a(n) = a(n-1) + a(n-3), a(1) = 1, a(2) = 1", ErrorKind::Undetermined, "a(3)");
    refused("a(n) = 2*a(n-1) for n > 3, a(0) = 1", ErrorKind::Undetermined, "a(1)");
    refused("(n-7)*a(n) = a(n-1), a(0) = 1", ErrorKind::NoAnswer, "index 7");
    refused("a(n) = 1/(n-4)", ErrorKind::NoAnswer, "a(4)");
}

#[test]
fn iversons_bracket_is_one_where_its_relations_hold() {
    starts("a(n) = a(n-1) + 2[n>3], a(0) = 0", "0, 0, 0, 0, 2, 4");
    starts("a(n) = [n = 2]*5 + [1 <= n < 4]*10", "0, 10, 15, 10, 0");
    starts("Sum_{k>=0} [k >= 2]*x^k", "0, 0, 1, 1");
}
