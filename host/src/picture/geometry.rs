//! Points and boxes in the plane.

use std::ops::{Add, Mul, Sub};

#[derive(Clone, Copy, Debug, Default)]
pub struct Point {
    pub x: f64,
    pub y: f64,
}

impl Point {
    pub const fn new(x: f64, y: f64) -> Self {
        Self { x, y }
    }

    /// The unit vector at this angle.
    pub fn towards(angle: f64) -> Self {
        Self::new(angle.cos(), angle.sin())
    }

    pub fn angle(self) -> f64 {
        self.y.atan2(self.x)
    }

    pub fn length(self) -> f64 {
        self.x.hypot(self.y)
    }

    /// The complex product: a rotation, if `turn` is a unit vector.
    pub fn turned(self, turn: Self) -> Self {
        let Self { x, y } = self;
        Self::new(x * turn.x - y * turn.y, x * turn.y + y * turn.x)
    }

    /// The reflection in the x axis.
    pub fn flipped(self) -> Self {
        Self::new(self.x, -self.y)
    }

    pub fn sum(points: impl Iterator<Item = Self>) -> Self {
        points.fold(Self::default(), Add::add)
    }

    pub fn mean(points: impl ExactSizeIterator<Item = Self>) -> Self {
        let count = points.len().max(1) as f64;
        Self::sum(points) * count.recip()
    }
}

impl Add for Point {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self::new(self.x + other.x, self.y + other.y)
    }
}

impl Sub for Point {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        self + other * -1.0
    }
}

impl Mul<f64> for Point {
    type Output = Self;
    fn mul(self, factor: f64) -> Self {
        Self::new(self.x * factor, self.y * factor)
    }
}

#[derive(Clone, Copy)]
pub struct Rectangle {
    pub low: Point,
    pub high: Point,
}

impl Rectangle {
    /// The least that holds the points, of which there is at least one.
    pub fn around(points: impl IntoIterator<Item = Point>) -> Self {
        let mut low = Point::new(f64::INFINITY, f64::INFINITY);
        let mut high = low * -1.0;
        for Point { x, y } in points {
            low = Point::new(low.x.min(x), low.y.min(y));
            high = Point::new(high.x.max(x), high.y.max(y));
        }
        Self { low, high }
    }

    pub fn size(self) -> Point {
        self.high - self.low
    }

    pub fn centre(self) -> Point {
        (self.low + self.high) * 0.5
    }
}
