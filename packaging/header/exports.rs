//! Writes out the functions of each `exports!` in src/capi, since cbindgen expands no macro.

use quote::ToTokens;
use syn::parse::ParseStream;
use syn::{Attribute, Block, Ident, Item, ReturnType, Token};

/// A format's type in the header, and what the comment of a function's twin calls it.
fn in_c(format: &Ident) -> (&'static str, &'static str) {
    match format.to_string().as_str() {
        "f64" => ("f64", "double"),
        "f32" => ("f32", "float"),
        "Binary16" => ("u16", "the encodings of IEEE binary16"),
        _ => ("u16", "the encodings of bfloat16"),
    }
}

fn functions(input: ParseStream) -> syn::Result<String> {
    let mut text = String::new();
    while !input.is_empty() {
        let attributes = Attribute::parse_outer(input)?;
        let mut names: Vec<(Ident, Ident)> = vec![(input.parse()?, input.parse()?)];
        while input.parse::<Option<Token![,]>>()?.is_some() {
            names.push((input.parse()?, input.parse()?));
        }
        input.parse::<Token![:]>()?;
        input.parse::<Token![fn]>()?;
        let parameters: proc_macro2::Group = input.parse()?;
        let result: ReturnType = input.parse()?;
        input.parse::<Block>()?;
        let signature = format!("{parameters} {}", result.to_token_stream());
        for (index, (name, format)) in names.iter().enumerate() {
            let (type_name, description) = in_c(format);
            if index == 0 {
                text.extend(attributes.iter().map(|line| line.to_token_stream().to_string()));
            } else {
                text += &format!("/// {} for {description}.\n", names[0].0);
            }
            // No other word of a signature has a capital F.
            let signature = signature.replace('F', type_name);
            text += &format!("#[unsafe(no_mangle)] pub extern \"C\" fn {name}{signature} {{}}\n");
        }
    }
    Ok(text)
}

pub fn written_out(source: &str) -> syn::Result<String> {
    let items = syn::parse_file(source)?.items.into_iter();
    let lists = items.filter_map(|item| match item {
        Item::Macro(item) if item.mac.path.is_ident("exports") => Some(item.mac),
        _ => None,
    });
    lists.map(|list| list.parse_body_with(functions)).collect()
}
