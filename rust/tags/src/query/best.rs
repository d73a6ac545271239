use super::MAX_ROWS;

/// Keeps the [`MAX_ROWS`] lines with the lowest keys, in bounded memory. Equal keys keep their order of arrival.
pub struct Best<K> {
    kept: Vec<(K, Box<[u8]>)>,
    is_cut: bool,
}

impl<K: Ord> Best<K> {
    pub fn new() -> Self {
        Self { kept: Vec::new(), is_cut: false }
    }

    pub fn offer(&mut self, key: K, line: &[u8]) {
        if self.cutoff().is_none_or(|cutoff| key < *cutoff) {
            self.kept.push((key, line.into()));
            if self.kept.len() == 2 * MAX_ROWS {
                self.trim();
            }
        }
    }

    /// A key from which on lines are no longer kept.
    pub fn cutoff(&self) -> Option<&K> {
        self.is_cut.then(|| &self.kept[MAX_ROWS - 1].0)
    }

    /// Whether more lines were offered than will be kept.
    pub fn is_full(&self) -> bool {
        self.is_cut || self.kept.len() > MAX_ROWS
    }

    /// The lines in order, and whether any were left out.
    pub fn finish(mut self) -> (Vec<Box<[u8]>>, bool) {
        self.trim();
        (self.kept.into_iter().map(|(_, line)| line).collect(), self.is_cut)
    }

    fn trim(&mut self) {
        self.is_cut = self.is_full();
        self.kept.sort_by(|a, b| a.0.cmp(&b.0));
        self.kept.truncate(MAX_ROWS);
    }
}
