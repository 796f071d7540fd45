//! The impls of generated types, so that generated code is declarations and a line each.

/// Gives a struct its [`Content`](crate::typed::Content). Each field is followed by the method of
/// [`Fields`](crate::typed::Fields) that reads it.
#[doc(hidden)]
#[macro_export]
macro_rules! sequence {
    ($name:ident { $($field:ident: $how:ident),* $(,)? } $(.. $header:ident)?) => {
        impl $crate::typed::Content for $name {
            #[allow(unused_mut, unused_variables)]
            fn read(node: $crate::typed::Node<'_>) -> Self {
                let mut fields = node.fields();
                Self { $($field: fields.$how(),)* $($header: ::core::option::Option::None,)? }
            }

            #[allow(unused_mut, unused_variables)]
            fn visit<'a>(&'a self, visitor: &mut dyn $crate::typed::Visitor<'a>) {
                let mut visits = $crate::typed::Visits::new(visitor, 0);
                $(visits.$how(&self.$field);)*
            }
        }
    };
}

/// Gives an enum of branches its [`Content`](crate::typed::Content). The variant after `else` is
/// the one that an empty choice reads as.
#[doc(hidden)]
#[macro_export]
macro_rules! choice {
    ($name:ident { $($variant:ident $(: $how:ident)?),+ $(,)? } $(else $empty:ident)?) => {
        const _: () = {
            enum Number { $($variant),+ }

            impl $crate::typed::Content for $name {
                fn read(node: $crate::typed::Node<'_>) -> Self {
                    const ALL: &[Number] = &[$(Number::$variant),+];
                    let mut fields = node.fields();
                    let number = fields.variant()$(.or(::core::option::Option::Some(Number::$empty as u32)))?;
                    match ALL.get(number.unwrap_or(0) as usize).unwrap_or(&ALL[0]) {
                        $(Number::$variant => Self::$variant $((fields.$how()))?,)+
                    }
                }

                fn visit<'a>(&'a self, visitor: &mut dyn $crate::typed::Visitor<'a>) {
                    match self {$(
                        $crate::choice!(@pattern $variant content $($how)?) => {
                            let mut visits = $crate::typed::Visits::new(visitor, Number::$variant as u32);
                            $crate::choice!(@visit visits content $($how)?)
                        }
                    )+}
                }
            }
        };
    };
    (@pattern $variant:ident $content:ident) => { Self::$variant };
    (@pattern $variant:ident $content:ident $how:ident) => { Self::$variant($content) };
    (@visit $visits:ident $content:ident) => { $visits.one(&()) };
    (@visit $visits:ident $content:ident $how:ident) => { $visits.$how($content) };
}

/// What codes and checked values have in common, given `new` and `as_str`.
#[doc(hidden)]
#[macro_export]
macro_rules! textual {
    ($name:ident) => {
        impl ::core::str::FromStr for $name {
            type Err = $crate::ValueError;

            fn from_str(text: &str) -> ::core::result::Result<Self, $crate::ValueError> {
                Self::new(text)
            }
        }

        impl ::core::convert::AsRef<str> for $name {
            fn as_ref(&self) -> &str {
                self.as_str()
            }
        }

        impl ::core::fmt::Display for $name {
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                f.pad(self.as_str())
            }
        }
    };
}

/// Gives an enum of codes its methods and traits.
#[doc(hidden)]
#[macro_export]
macro_rules! codes {
    ($name:ident { $first:ident = $first_code:literal $(, $variant:ident = $code:literal)* $(,)? }) => {
        impl $name {
            /// Every code that is allowed here.
            pub const ALL: &'static [Self] = &[Self::$first $(, Self::$variant)*];

            /// The variant for a code. It takes another place's enum too, if its code is allowed here.
            pub fn new(code: impl ::core::convert::AsRef<str>) -> ::core::result::Result<Self, $crate::ValueError> {
                let (code, all) = (code.as_ref(), Self::ALL.iter());
                all.clone().copied().find(|known| known.as_str() == code).ok_or_else(|| {
                    $crate::typed::ValueType::no_such_code(code, all.map(Self::as_str))
                })
            }

            /// The code, as a message spells it.
            pub const fn as_str(&self) -> &'static str {
                match self {
                    Self::$first => $first_code,
                    $(Self::$variant => $code,)*
                }
            }
        }

        impl $crate::typed::Content for $name {
            fn read(node: $crate::typed::Node<'_>) -> Self {
                match node.text() {
                    $($code => Self::$variant,)*
                    _ => Self::$first,
                }
            }

            fn visit<'a>(&'a self, visitor: &mut dyn $crate::typed::Visitor<'a>) {
                visitor.text(self.as_str());
            }
        }

        $crate::textual!($name);
    };
}

/// Gives a newtype its one checking constructor, and its traits.
#[doc(hidden)]
#[macro_export]
macro_rules! value {
    ($name:ident($base:ident): $primitive:ident { $($facet:ident = $value:literal),* $(,)? }) => {
        impl $name {
            /// Checks a text. It takes another place's value too, if that is allowed here.
            pub fn new(text: impl ::core::convert::AsRef<str>) -> ::core::result::Result<Self, $crate::ValueError> {
                static TYPE: $crate::typed::ValueType = $crate::typed::ValueType::new(
                    $crate::tables::Primitive::$primitive,
                    &[$((stringify!($facet), $value)),*],
                );
                TYPE.parse(text.as_ref()).map(Self)
            }

            /// The value as it was written.
            pub fn as_str(&self) -> &str {
                self.0.as_str()
            }
        }

        impl ::core::ops::Deref for $name {
            type Target = $crate::$base;

            fn deref(&self) -> &$crate::$base {
                &self.0
            }
        }

        impl ::core::convert::From<$name> for $crate::$base {
            fn from(value: $name) -> Self {
                value.0
            }
        }

        impl ::core::fmt::Debug for $name {
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                ::core::fmt::Debug::fmt(&self.0, f)
            }
        }

        impl $crate::typed::Content for $name {
            #[inline]
            fn read(node: $crate::typed::Node<'_>) -> Self {
                Self($crate::typed::Content::read(node))
            }

            fn visit<'a>(&'a self, visitor: &mut dyn $crate::typed::Visitor<'a>) {
                visitor.text(self.as_str());
            }
        }

        $crate::textual!($name);
        $crate::value!(@text $name $base);
    };
    (@text $name:ident Text) => {
        impl ::core::cmp::PartialEq<&str> for $name {
            fn eq(&self, other: &&str) -> bool {
                self.as_str() == *other
            }
        }
    };
    (@text $name:ident $base:ident) => {};
}

/// Gives a header's struct its [`HeaderContent`](crate::typed::HeaderContent).
#[doc(hidden)]
#[macro_export]
macro_rules! header {
    ($name:ident { id: $($id:ident)?, created: $($created:ident)? $(,)? }) => {
        impl $crate::typed::HeaderContent for $name {
            fn id(&self) -> ::core::option::Option<&str> {
                ::core::option::Option::None$(.or(::core::option::Option::Some(self.$id.as_str())))?
            }

            fn created(&self) -> ::core::option::Option<&str> {
                ::core::option::Option::None$(.or(::core::option::Option::Some(self.$created.as_str())))?
            }
        }
    };
}

/// Gives a message's struct its [`Message`](crate::Message), and the same methods as its own.
#[doc(hidden)]
#[macro_export]
macro_rules! message {
    ($name:ident { header: $header:ty, tables: $tables:expr $(,)? }) => {
        impl $crate::Message for $name {
            type Header = $header;

            fn validator() -> &'static $crate::Validator {
                static TABLES: $crate::typed::Embedded = $crate::typed::Embedded::new($tables);
                TABLES.validator()
            }

            fn header(&self) -> ::core::option::Option<&$crate::Header<$header>> {
                self.header.as_ref()
            }

            fn header_mut(&mut self) -> &mut ::core::option::Option<$crate::Header<$header>> {
                &mut self.header
            }
        }

        $crate::serde_impls!($name);

        impl $name {
            /// The message id of this release, as a header's `MsgDefIdr` gives it.
            pub fn message_id() -> &'static str {
                <Self as $crate::Message>::validator().tables().message()
            }

            /// Reads a message that has no error: bare, or with its header in any wrapper.
            pub fn parse(
                xml: impl ::core::convert::AsRef<[u8]>,
            ) -> ::core::result::Result<Self, $crate::Error> {
                <Self as $crate::Message>::parse(xml.as_ref())
            }

            /// Reads a message in spite of its errors, and keeps what the types cannot hold.
            pub fn parse_lenient(
                xml: impl ::core::convert::AsRef<[u8]>,
            ) -> ::core::result::Result<$crate::Lenient<Self>, $crate::Error> {
                <Self as $crate::Message>::parse_lenient(xml.as_ref())
            }

            /// Checks a message against schema, guideline and rules, without building it.
            pub fn validate(xml: impl ::core::convert::AsRef<[u8]>) -> $crate::Report {
                <Self as $crate::Message>::validate(xml.as_ref())
            }

            /// What `validate` would say of this message, with its warnings.
            pub fn check(&self) -> $crate::Report {
                <Self as $crate::Message>::check(self)
            }

            /// Writes the header, if there is one, and the `Document`. It refuses a message that
            /// breaks a rule.
            pub fn to_xml(&self) -> ::core::result::Result<::std::string::String, $crate::Error> {
                self.to_xml_with($crate::Layout::default())
            }

            /// As [`to_xml`](Self::to_xml), in a `Layout` or an `&Envelope`.
            pub fn to_xml_with<'a>(
                &self,
                layout: impl ::core::convert::Into<$crate::Layout<'a>>,
            ) -> ::core::result::Result<::std::string::String, $crate::Error> {
                <Self as $crate::Message>::to_xml_with(self, layout.into())
            }

            /// Sets the business application header.
            #[must_use]
            pub fn with_header(
                mut self,
                header: impl ::core::convert::Into<$crate::Header<$header>>,
            ) -> Self {
                self.header = ::core::option::Option::Some(header.into());
                self
            }

            /// The path of a part of this message, as `PlcAndNm` gives it.
            pub fn path_of(
                &self,
                part: &impl $crate::typed::Content,
            ) -> ::core::option::Option<::std::string::String> {
                <Self as $crate::Message>::path_of(self, part)
            }

            /// The extension blocks of type `B` whose `PlcAndNm` names `part` of this message, or
            /// something within it.
            pub fn extensions_of<B: $crate::typed::Content>(
                &self,
                part: &impl $crate::typed::Content,
            ) -> ::std::vec::Vec<&B> {
                <Self as $crate::Message>::extensions_of(self, part)
            }
        }
    };
}

/// Gives the enum of a crate's messages its [`Release`](crate::typed::Release) and its methods.
#[doc(hidden)]
#[macro_export]
macro_rules! release {
    ($name:ident($header:ty) { $($(#[$only:meta])* $variant:ident($message:ty) = $id:literal),* $(,)? }) => {
        impl $crate::typed::Release for $name {
            const MESSAGES: &'static [(&'static str, fn() -> &'static $crate::Validator)] =
                &[$($(#[$only])* ($id, <$message as $crate::Message>::validator)),*];

            fn from_reading(reading: $crate::Reading<'_>) -> ::core::result::Result<$crate::Lenient<Self>, $crate::Error> {
                $($(#[$only])*
                if reading.report().message() == ::core::option::Option::Some($id)
                    && reading.validator().is_some_and(|used| ::core::ptr::eq(used, <$message as $crate::Message>::validator()))
                {
                    return Self::typed(reading, |message| Self::$variant(::std::boxed::Box::new(message)));
                })*
                ::core::result::Result::Err($crate::Error::Invalid(reading.into_report()))
            }
        }

        $crate::serde_impls!($name { $($(#[$only])* $variant($message)),* });

        impl $crate::typed::WriteBack for $name {
            #[allow(unused_variables)]
            fn write_back(&self, kept: &[$crate::Kept], layout: $crate::Layout<'_>) -> ::std::string::String {
                match *self {
                    $($(#[$only])* Self::$variant(ref message) => message.write_back(kept, layout),)*
                }
            }
        }

        impl $name {
            /// Reads one message of any kind, with its header. A message that is received is read
            /// leniently, and one that is sent must have no error.
            pub fn read(xml: impl ::core::convert::AsRef<[u8]>) -> ::core::result::Result<$crate::Lenient<Self>, $crate::Error> {
                <Self as $crate::typed::Release>::read(xml.as_ref())
            }

            /// Reads the messages of a file or stream in constant memory, each as `read` does.
            pub fn batch<'a>(input: impl ::std::io::Read + 'a) -> $crate::Batch<'a, Self> {
                $crate::Batch::new(input)
            }

            /// Checks one message of any kind, without building it.
            pub fn validate(xml: impl ::core::convert::AsRef<[u8]>) -> $crate::Report {
                <Self as $crate::typed::Release>::validate(xml.as_ref())
            }

            /// The message's header. It is `None` too if its guideline has another header type
            /// than this crate's first.
            pub fn header(&self) -> ::core::option::Option<&$crate::Header<$header>> {
                match *self {
                    $($(#[$only])* Self::$variant(ref message) => {
                        (message.header.as_ref()? as &dyn ::core::any::Any).downcast_ref()
                    })*
                }
            }

            /// Writes the message as its own `to_xml` does.
            pub fn to_xml(&self) -> ::core::result::Result<::std::string::String, $crate::Error> {
                self.to_xml_with($crate::Layout::default())
            }

            /// As [`to_xml`](Self::to_xml), in a `Layout` or an `&Envelope`.
            #[allow(unused_variables)]
            pub fn to_xml_with<'a>(
                &self,
                layout: impl ::core::convert::Into<$crate::Layout<'a>>,
            ) -> ::core::result::Result<::std::string::String, $crate::Error> {
                match *self {
                    $($(#[$only])* Self::$variant(ref message) => message.to_xml_with(layout),)*
                }
            }
        }

        $($(#[$only])*
        impl ::core::convert::From<$message> for $name {
            fn from(message: $message) -> Self {
                Self::$variant(::std::boxed::Box::new(message))
            }
        })*
    };
}

/// Gives a message, or an enum of messages, `Serialize` and `Deserialize`. The runtime's feature
/// decides whether it does, so generated code needs no `cfg`.
#[cfg(feature = "serde")]
#[doc(hidden)]
#[macro_export]
macro_rules! serde_impls {
    ($name:ident) => {
        impl $crate::json::serde::Serialize for $name {
            fn serialize<S: $crate::json::serde::Serializer>(&self, serializer: S) -> ::core::result::Result<S::Ok, S::Error> {
                $crate::json::serialize(self, &[], serializer)
            }
        }

        impl<'de> $crate::json::serde::Deserialize<'de> for $name {
            fn deserialize<D: $crate::json::serde::Deserializer<'de>>(deserializer: D) -> ::core::result::Result<Self, D::Error> {
                $crate::json::deserialize(deserializer)
            }
        }
    };
    ($name:ident { $($(#[$only:meta])* $variant:ident($message:ty)),* }) => {
        impl $crate::json::Typed for $name {
            fn validators() -> impl ::core::iter::Iterator<Item = &'static $crate::Validator> {
                <Self as $crate::typed::Release>::MESSAGES.iter().map(|(_, validator)| validator())
            }

            fn own_validator(&self) -> &'static $crate::Validator {
                match *self {
                    $($(#[$only])* Self::$variant(_) => <$message as $crate::Message>::validator(),)*
                }
            }

            fn read_leniently(reading: $crate::Reading<'_>) -> ::core::result::Result<$crate::Lenient<Self>, $crate::Error> {
                <Self as $crate::typed::Release>::from_reading(reading)
            }
        }

        $crate::serde_impls!($name);
    };
}

/// Without the feature `serde`, nothing.
#[cfg(not(feature = "serde"))]
#[doc(hidden)]
#[macro_export]
macro_rules! serde_impls {
    ($($ignored:tt)*) => {};
}
