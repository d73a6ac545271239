//! The types that Drupal gives at run time, and no declaration states.

use super::Inference;
use crate::php::{Base, Type};

const ENTITY: &str = r"Drupal\Core\Entity\EntityInterface";
const FIELDABLE: &str = r"Drupal\Core\Entity\FieldableEntityInterface";
const FIELD: &str = r"Drupal\Core\Field\FieldItemListInterface";
const FIELD_ITEM: &str = r"Drupal\Core\Field\FieldItemInterface";

impl Inference<'_, '_> {
    /// By its type or, where that is not written, by its name.
    pub fn is_container(&self, receiver: &Type, accessor: usize) -> bool {
        let last = self.tokens.opener(accessor - 1).unwrap_or(accessor).saturating_sub(1);
        let is_one = |name: &str| ["\\ContainerInterface", "\\ContainerBuilder"].iter().any(|it| name.ends_with(it));
        let lineage = self.project.lineage(receiver);
        receiver.classes().chain(lineage.iter().map(|class| class.name())).any(is_one)
            || (lineage.is_empty() && self.tokens.text(last).to_ascii_lowercase().ends_with("container"))
    }

    /// What Drupal gives for an id, which no declaration can say.
    pub(super) fn by_convention(&self, receiver: &Type, name: usize) -> Type {
        let id = self.tokens.quoted(name + 2).filter(|_| matches!(self.tokens.text(name + 3), ")" | ","));
        let service = || id.map(|id| self.project.service_type(id)).unwrap_or_default().or(self.argument(name + 1, 0));
        let entity = || {
            let stored = |base: &Base| if let Base::StorageOf(class) = base { Some(Type::class(class)) } else { None };
            receiver.bases().find_map(stored).unwrap_or_default()
        };
        match self.tokens.text(name) {
            "service" | "classResolver" if receiver.classes().any(|class| class == "Drupal") => service(),
            "getInstanceFromDefinition" => service(),
            "get" if self.is_container(receiver, name - 1) => service(),
            "first" | "get" | "appendItem" => self.field_item(receiver),
            "getStorage" => id.map(|id| self.project.storage_type(id)).unwrap_or_default(),
            "load" | "create" | "loadUnchanged" | "loadOverrideFree" | "loadRevision" => entity(),
            "loadMultiple" | "loadByProperties" | "loadMultipleRevisions" => entity().in_array(),
            _ => Type::default(),
        }
    }

    fn inherits(&self, value: &Type, ancestor: &str) -> bool {
        self.project.lineage(value).iter().any(|class| class.name() == ancestor)
    }

    /// Of a property that is not declared: an entity's field, or the entity that a field refers to.
    pub(super) fn field(&self, class: &str, property: &str) -> Option<Type> {
        let is = |ancestor| self.inherits(&Type::class(class), ancestor);
        let refers = property == "entity" && (is(FIELD) || is(FIELD_ITEM));
        if refers { Some(Type::class(ENTITY)) } else { is(FIELDABLE).then(|| Type::class(FIELD)) }
    }

    pub(super) fn field_item(&self, list: &Type) -> Type {
        if self.inherits(list, FIELD) { Type::class(FIELD_ITEM) } else { Type::default() }
    }
}
