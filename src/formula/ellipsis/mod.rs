use super::ast::*;
use crate::error::*;
pub(super) fn hole(span: &Span) -> Expr {
    super::build::node(Kind::Index("...".to_owned()), span)
}
pub(super) fn expand(tree: &mut Tree, _text: &str, _index: &str) -> Result<()> {
    for root in super::assemble::roots(tree) {
        if super::build::mentions(root, "...") {
            return Err(Error::unsupported("dots are not read").at(root.span.clone()));
        }
    }
    Ok(())
}
