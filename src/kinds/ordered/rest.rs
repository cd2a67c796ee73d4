//! Which letter may come next in the word of an ordered tree. It needs no count.

/// What a family asks of the numbers of children.
#[derive(Clone)]
pub(super) enum Condition {
    None,
    /// At least 2.
    AtMost(u32),
    LeafCount(u32),
    /// The distinct numbers of children in increasing order, and how often each occurs.
    Multiset {
        letters: Vec<u32>,
        times: Vec<u32>,
    },
}

impl Condition {
    /// The letters of which a word has a fixed number: how many of each.
    pub fn quotas(&self) -> &[u32] {
        match self {
            Self::None | Self::AtMost(_) => &[],
            Self::LeafCount(leaves) => std::slice::from_ref(leaves),
            Self::Multiset { times, .. } => times,
        }
    }

    /// A letter's place among the quotas.
    #[inline(always)]
    pub fn quota_of(&self, letter: u32) -> Option<usize> {
        match self {
            Self::None | Self::AtMost(_) => None,
            Self::LeafCount(_) => (letter == 0).then_some(0),
            Self::Multiset { letters, .. } => letters.binary_search(&letter).ok(),
        }
    }
}

/// What is left of a word after a prefix: a forest of `vertices - edges` trees.
pub(super) struct Rest<'a> {
    pub condition: &'a Condition,
    pub vertices: u32,
    /// The sum of the letters.
    pub edges: u32,
    /// What is left of the condition's quotas.
    pub quotas: &'a mut [u32],
}

impl<'a> Rest<'a> {
    /// All of a word of `n` letters.
    pub fn whole(condition: &'a Condition, n: usize, scratch: &'a mut [u32]) -> Self {
        let quotas = &mut scratch[..condition.quotas().len()];
        quotas.copy_from_slice(condition.quotas());
        Self { condition, vertices: n as u32, edges: n as u32 - 1, quotas }
    }

    /// What is left after a word's last letter.
    fn nothing(condition: &'a Condition, scratch: &'a mut [u32]) -> Self {
        let quotas = &mut scratch[..condition.quotas().len()];
        quotas.fill(0);
        Self { condition, vertices: 0, edges: 0, quotas }
    }

    /// The smallest letter from `least` on with which some member goes on.
    #[inline(always)]
    pub fn next_letter(&self, least: u32) -> Option<u32> {
        // The last tree must not end early.
        let least = least.max(u32::from(self.edges > 0 && self.vertices == self.edges + 1));
        match self.condition {
            Condition::None => (least <= self.edges).then_some(least),
            Condition::AtMost(most) => (least <= self.edges.min(*most)).then_some(least),
            Condition::LeafCount(_) => match self.vertices - self.quotas[0] {
                _ if least == 0 => Some(0),
                0 => None,
                1 => (least <= self.edges).then_some(self.edges),
                // Each other inner vertex needs a child.
                inner => (least + inner - 1 <= self.edges).then_some(least),
            },
            Condition::Multiset { letters, .. } => {
                let fitting = letters.iter().take_while(|&&letter| letter <= self.edges);
                let mut left = fitting.zip(&*self.quotas).filter(|(_, quota)| **quota > 0);
                left.find(|(letter, _)| **letter >= least).map(|(letter, _)| *letter)
            }
        }
    }

    #[inline(always)]
    pub fn take(&mut self, letter: u32) {
        (self.vertices, self.edges) = (self.vertices - 1, self.edges - letter);
        if let Some(quota) = self.condition.quota_of(letter) {
            self.quotas[quota] -= 1;
        }
    }

    #[inline(always)]
    fn put_back(&mut self, letter: u32) {
        (self.vertices, self.edges) = (self.vertices + 1, self.edges + letter);
        if let Some(quota) = self.condition.quota_of(letter) {
            self.quotas[quota] += 1;
        }
    }

    /// Takes the smallest letter that can come next, for each place of `word`.
    #[inline(always)]
    pub fn take_smallest(&mut self, word: &mut [u32]) {
        for letter in word {
            *letter = self.next_letter(0).expect("the prefix is that of a member");
            self.take(*letter);
        }
    }
}

/// Steps to the next word in lexicographic order. Returns false if there is none.
pub(super) fn step(condition: &Condition, word: &mut [u32], scratch: &mut [u32]) -> bool {
    let mut rest = Rest::nothing(condition, scratch);
    for place in (0..word.len()).rev() {
        rest.put_back(word[place]);
        if let Some(letter) = rest.next_letter(word[place] + 1) {
            word[place] = letter;
            rest.take(letter);
            rest.take_smallest(&mut word[place + 1..]);
            return true;
        }
    }
    false
}
