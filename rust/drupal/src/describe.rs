//! What is said about a declaration.

use ferrite_language::{Block, Comment, Description};

use crate::php::{Class, Declaration, short_name};
use crate::project::{Found, Home, Project};
use crate::registry::Register;
use crate::subject::Target;

/// The docblock of the first that has more than `{@inheritdoc}`.
pub fn comment(project: &Project, declarations: &[Found<Declaration>]) -> Comment {
    let best = declarations.iter().find(|declaration| !declaration.summary().is_empty()).or(declarations.first());
    let read = |it: &Found<Declaration>| read(project, it.home, it.docblock.start as usize..it.docblock.end as usize);
    best.map(|declaration| Comment::read(&read(declaration))).unwrap_or_default()
}

fn read(project: &Project, home: Home, bytes: std::ops::Range<usize>) -> String {
    project.text(home).get(bytes).unwrap_or_default().into()
}

pub fn target(project: &Project, target: &Target) -> Description {
    let documented = |signature, declarations: &[Found<Declaration>]| {
        let Comment { text, parameters } = comment(project, declarations);
        Description { signature, text, parameters, ..Description::default() }
    };
    let description = match target {
        Target::Function(function) => documented([function.name(), &function.signature()].concat(), &[*function]),
        Target::Class(class) => documented(header(class), &[class.declaration()]),
        Target::Member(all) => {
            let declarations: Vec<_> = all.iter().map(|owned| owned.declaration()).collect();
            Description { origin: all[0].class.name().into(), ..documented(all[0].member.code(), &declarations) }
        }
        Target::Id(register, entry) => {
            let text = read(project, entry.home, entry.bytes.clone());
            let is_yaml = matches!(register, Register::Service | Register::Route | Register::Permission)
                && !text.starts_with("/**");
            let detail = Block::plain(&entry.detail).into_iter();
            Description {
                signature: entry.id.clone(),
                origin: register.noun().into(),
                text: detail.chain(if is_yaml { vec![Block::Code(text)] } else { Comment::read(&text).text }).collect(),
                ..Description::default()
            }
        }
    };
    Description { place: project.place(target.home(), target.name_bytes()), ..description }
}

fn header(class: &Class) -> String {
    let mut header = format!("{} {}", class.keyword(), class.name());
    header.extend(class.parent.iter().flat_map(|parent| [" extends ", short_name(parent)]));
    let link = if class.keyword() == "interface" { " extends " } else { " implements " };
    for (number, interface) in class.interfaces.iter().enumerate() {
        header.extend([if number == 0 { link } else { ", " }, short_name(interface)]);
    }
    header
}
