/// Keeps a number of the lines with the lowest keys, in bounded memory. Equal keys keep their order of arrival.
pub struct Best<K> {
    kept: Vec<(K, Box<[u8]>)>,
    limit: usize,
    is_cut: bool,
}

impl<K: Ord> Best<K> {
    pub fn new(limit: usize) -> Self {
        Self { kept: Vec::new(), limit, is_cut: false }
    }

    pub fn offer(&mut self, key: K, line: &[u8]) {
        if self.cutoff().is_none_or(|cutoff| key < *cutoff) {
            self.kept.push((key, line.into()));
            if self.kept.len() == 2 * self.limit {
                self.trim();
            }
        }
    }

    /// A key from which on lines are no longer kept.
    pub fn cutoff(&self) -> Option<&K> {
        self.is_cut.then(|| &self.kept[self.limit - 1].0)
    }

    /// Whether more lines were offered than will be kept.
    pub fn is_full(&self) -> bool {
        self.is_cut || self.kept.len() > self.limit
    }

    /// The lines in order, and whether any were left out.
    pub fn finish(mut self) -> (Vec<Box<[u8]>>, bool) {
        self.trim();
        (self.kept.into_iter().map(|(_, line)| line).collect(), self.is_cut)
    }

    fn trim(&mut self) {
        self.is_cut = self.is_full();
        self.kept.sort_by(|a, b| a.0.cmp(&b.0));
        self.kept.truncate(self.limit);
    }
}
